import { decodeText } from "../base/text-file.ts";

/** The end of what a process printed. One that prints without end cannot fill memory or disk. */
export class Tail {
  private kept = Buffer.alloc(0);
  private dropped = 0;

  constructor(private readonly limit = 256 * 1024) {}

  add(bytes: Buffer): void {
    const all = Buffer.concat([this.kept, bytes]);
    this.dropped += Math.max(0, all.length - this.limit);
    this.kept = all.subarray(-this.limit);
  }

  text(): string {
    if (this.dropped === 0) return decodeText(this.kept);
    return `[${this.dropped} earlier bytes were dropped]\n${decodeText(this.kept.subarray(this.kept.indexOf("\n") + 1))}`;
  }
}
