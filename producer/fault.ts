import { causeOf, isSystemError } from '../core/failure.js';
import type { Remedy } from '../core/remedy.js';
import { Refusal } from './refusal.js';

export interface Fault {
  readonly reason: string;
  readonly remedy?: Remedy;
  /** The cause is the machine, such as a full disk, and not the input, so the same input may load later. */
  readonly isTransient?: true;
}

/** Describes a refusal, or an error of the file system. Any other error is thrown again. */
export function faultOf(error: unknown, file: { readonly location: string; readonly path: string }): Fault {
  if (error instanceof Refusal) return { reason: error.message, remedy: error.remedy };
  if (!isSystemError(error)) throw error;
  const { path = file.path } = error as { readonly path?: string };
  return { reason: `${file.location}: ${path === file.path ? '' : `${path}: `}${causeOf(error)}`, isTransient: true };
}
