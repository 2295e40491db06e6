import { Failure } from '../core/failure.js';
import type { Remedy } from '../core/remedy.js';

/** An input that cannot be loaded. It stops its own source and no other. */
export class Refusal extends Failure {
  constructor(
    location: string,
    cause: string,
    readonly remedy?: Remedy,
  ) {
    super(`${location}: ${cause}`);
  }
}

/** Sound text, but not a table of any known kind. */
export class UnknownLayout extends Refusal {}
