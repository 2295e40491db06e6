import { causeOf, codeOf, Failure } from '../../core/failure.js';
import { inChunks } from '../../sink/reading/chunks.js';

/** Writes to standard output as fast as it is read, and stops quietly if the reader goes away. */
export async function print(lines: Iterable<string>): Promise<void> {
  for (const chunk of inChunks(lines)) {
    const error = await new Promise((done) => process.stdout.write(chunk, done));
    if (codeOf(error) === 'EPIPE') return;
    if (error) throw new Failure(`cannot write the output: ${causeOf(error)}`);
  }
}
