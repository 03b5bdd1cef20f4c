import { expose } from 'comlink';
import { holdLifeLock } from '../pool/liveness';
import { SurfaceService } from '../services/surface-service';

holdLifeLock();
expose(new SurfaceService());
