import { answerQueries } from '../dashboard/server/answer-queries.js';
import { derivations } from '../processor/derivations.js';

answerQueries(derivations);
