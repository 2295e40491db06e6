import { Failure } from './failure.js';

/** A wrong call, as opposed to a right one that failed. */
export class UsageError extends Failure {}
