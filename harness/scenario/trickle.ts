import { sleep, type Clock } from "../link/clock.ts";

/** Between bytes: long enough for each to travel alone. */
const BYTE_MS = 2;
/** The last bytes, which hold the checksum, go so far apart that even a busy peer reads each alone. */
const TRAILER = { bytes: 5, ms: 80 };

/** Writes a byte at a time. When we are held up the pieces grow, so that the whole is never late for the peer's timers. */
export class Trickle {
  private waiting = Buffer.alloc(0);

  constructor(
    private readonly clock: Clock,
    private readonly sink: (bytes: Buffer) => void,
  ) {}

  write(bytes: Buffer): void {
    if (this.waiting.length === 0 && bytes.length > 0) this.next();
    this.waiting = Buffer.concat([this.waiting, bytes]);
  }

  async drained(): Promise<void> {
    while (this.waiting.length > 0) await sleep(this.clock, BYTE_MS);
  }

  private next(): void {
    const since = this.clock.now();
    const inTrailer = this.waiting.length > 0 && this.waiting.length <= TRAILER.bytes;
    this.clock.after(inTrailer ? TRAILER.ms : BYTE_MS, () => {
      const due = Math.floor((this.clock.now() - since) / BYTE_MS);
      const size = Math.max(1, Math.min(due, this.waiting.length - TRAILER.bytes));
      this.sink(this.waiting.subarray(0, size));
      this.waiting = this.waiting.subarray(size);
      if (this.waiting.length > 0) this.next();
    });
  }
}
