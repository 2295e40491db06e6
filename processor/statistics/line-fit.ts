import type { Day } from '../../log/calendar.js';

/**
 * Ordinary least squares of a value on the day, from running sums.
 * Both are measured from the first point, which keeps the sums of counts exact and a flat series exactly flat.
 */
export class LineFit {
  days = 0;
  private originDay = 0;
  private originValue = 0;
  private sumX = 0;
  private sumY = 0;
  private sumXX = 0;
  private sumXY = 0;

  add(day: Day, value: number): void {
    if (this.days++ === 0) {
      this.originDay = day;
      this.originValue = value;
    }
    const x = day - this.originDay;
    const y = value - this.originValue;
    this.sumX += x;
    this.sumY += y;
    this.sumXX += x * x;
    this.sumXY += x * y;
  }

  /** A line needs two points. */
  get isDefined(): boolean {
    return this.days >= 2;
  }

  get slope(): number {
    return (this.days * this.sumXY - this.sumX * this.sumY) / (this.days * this.sumXX - this.sumX * this.sumX);
  }

  get total(): number {
    return this.sumY + this.originValue * this.days;
  }

  /** The line's value on a day, but never below zero. */
  forecast(day: Day): number {
    const mean = this.total / this.days;
    return Math.max(0, mean + this.slope * (day - this.originDay - this.sumX / this.days));
  }
}
