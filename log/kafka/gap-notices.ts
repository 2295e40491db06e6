const RECOVERY = 'An edition that lost records is not stored; the next edition of its source makes up for it';

/** Tells the user of records that a reader will never get. Ranges of offsets leave out their `end`. */
export class GapNotices {
  constructor(
    private readonly topic: string,
    private readonly notice: (text: string) => void,
  ) {}

  lost(partition: number, first: number, end: number): void {
    if (first >= end) return;
    this.notice(`${this.offsets(partition, first, end)} were lost to retention before they were read. ${RECOVERY}`);
  }

  unreadable(partition: number, first: number, end: number, reason: string): void {
    this.notice(`${this.offsets(partition, first, end)} cannot be decoded, and are passed: ${reason}. ${RECOVERY}`);
  }

  /** For a reader that is new to the topic. */
  expired(): void {
    this.notice(
      `the oldest records of ${this.topic} have expired, so a source may be missing until it is sent again. ` +
        'A running "produce --every" does that once a day, and at once when it is restarted',
    );
  }

  /** Returns the reason to give for the editions that were open. */
  recreated(partition: number): string {
    const reason = `the topic ${this.topic} was recreated`;
    this.notice(`${reason}; reading its partition ${partition} from the start. ${RECOVERY}`);
    return reason;
  }

  private offsets(partition: number, first: number, end: number): string {
    return `offsets ${first} to ${end - 1} of ${this.topic} partition ${partition}`;
  }
}
