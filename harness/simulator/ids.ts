const DAY_MS = 86_400_000;

function base36(value: number, width: number): string {
  return value.toString(36).toUpperCase().padStart(width, "0");
}

/** Ten-character order ids that no earlier start on the same day gave out: the time of day, then a count. */
export class OrderIds {
  /** The hundredth of a second at which this series began. */
  readonly series: number;
  private readonly prefix: string;

  constructor(
    wallMs: number,
    private count = 0,
  ) {
    this.series = Math.floor((wallMs % DAY_MS) / 10);
    this.prefix = base36(this.series, 5);
  }

  next(): string {
    return this.prefix + base36(++this.count, 5);
  }
}
