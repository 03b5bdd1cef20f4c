import { expose } from 'comlink';
import { holdLifeLock } from '../pool/liveness';
import { ReportService } from '../services/report-service';

holdLifeLock();
expose(new ReportService());
