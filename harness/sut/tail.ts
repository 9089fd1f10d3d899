import { decodeText } from "../base/text-file.ts";

/** The end of what a process printed. One that prints without end cannot fill memory or disk. */
export class Tail {
  private chunks: Buffer[] = [];
  private held = 0;
  private dropped = 0;

  constructor(private readonly limit = 256 * 1024) {}

  add(bytes: Buffer): void {
    this.chunks.push(bytes);
    this.held += bytes.length;
    // Trimming only at twice the limit keeps the work linear, however small the writes.
    if (this.held > 2 * this.limit) this.trim();
  }

  text(): string {
    const kept = this.trim();
    if (this.dropped === 0) return decodeText(kept);
    const lineStart = kept.subarray(0, -1).indexOf("\n") + 1;
    return `[${this.dropped + lineStart} earlier bytes were dropped]\n${decodeText(kept.subarray(lineStart))}`;
  }

  /** The text so far, which is then forgotten. */
  take(): string {
    const text = this.text();
    [this.chunks, this.held, this.dropped] = [[], 0, 0];
    return text;
  }

  private trim(): Buffer {
    const kept = Buffer.concat(this.chunks).subarray(-this.limit);
    this.dropped += this.held - kept.length;
    [this.chunks, this.held] = [[kept], kept.length];
    return kept;
  }
}
