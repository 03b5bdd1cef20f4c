import { expose } from 'comlink';
import { holdLifeLock } from '../pool/liveness';
import { ImportService } from '../services/import-service';

holdLifeLock();
expose(new ImportService());
