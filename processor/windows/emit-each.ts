import { map, Observable, type OperatorFunction } from 'rxjs';

/** Emits each item of the array that an input gives. `mergeMap` does so too, but subscribes anew for every input. */
export function emitEach<Input, Output>(
  outputsOf: (input: Input) => readonly Output[],
): OperatorFunction<Input, Output> {
  return (inputs) =>
    new Observable((subscriber) =>
      inputs.pipe(map(outputsOf)).subscribe({
        next(outputs) {
          for (const output of outputs) subscriber.next(output);
        },
        error: (error: unknown) => subscriber.error(error),
        complete: () => subscriber.complete(),
      }),
    );
}
