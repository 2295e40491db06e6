import { startWorker } from '../../core/workers.js';
import { answerSafely } from './answer-queries.js';
import type { Question } from './question.js';

// The body of a query process: it answers the server's questions, one at a time.

startWorker('watchdog', process.ppid).unref();
// Ctrl-C reaches the whole process group, and it is for the server to end this process.
process.on('SIGINT', () => {});
process.on('message', (question: Question) => process.send?.(answerSafely(question)));
