import { derivations } from '../../processor/derivations.js';
import { answerQueries } from './answer-queries.js';

answerQueries(derivations);
