import { merge, type Observable, Subject } from 'rxjs';

/**
 * Runs RxJS pipes one input at a time, and returns what that input made them emit.
 * RxJS has no backpressure; this lets the caller wait for the output to be written before it steps again.
 */
export class Stepper<Input, Output> {
  private readonly inputs = new Subject<Input>();
  private emitted: Output[] = [];
  private failure: { readonly error: unknown } | undefined;

  constructor(build: (inputs: Observable<Input>) => Observable<Output>[]) {
    merge(...build(this.inputs)).subscribe({
      next: (output) => this.emitted.push(output),
      error: (error: unknown) => {
        this.failure = { error };
      },
    });
  }

  next(input: Input): Output[] {
    this.inputs.next(input);
    return this.drain();
  }

  complete(): Output[] {
    this.inputs.complete();
    return this.drain();
  }

  private drain(): Output[] {
    if (this.failure) throw this.failure.error;
    const emitted = this.emitted;
    this.emitted = [];
    return emitted;
  }
}
