import { expose } from 'comlink';
import { holdLifeLock } from '../pool/liveness';
import { PreviewService } from '../services/preview-service';

holdLifeLock();
expose(new PreviewService());
