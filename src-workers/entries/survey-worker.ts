import { expose } from 'comlink';
import { holdLifeLock } from '../pool/liveness';
import { SurveyService } from '../services/survey-service';

holdLifeLock();
expose(new SurveyService());
