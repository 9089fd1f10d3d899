/** The bytes of a file or of standard input, unzipped if need be. */
import { open } from "node:fs/promises";
import { causeWording, SetupError } from "../../base/errors.ts";
import { printable } from "../../base/printable.ts";
import { say } from "../../base/wording.ts";

const CHUNK = 256 * 1024;
/** Deflate expands at most 1,032 times, so a slice this long becomes at most 16 MiB. */
const ZIPPED_SLICE = 16 * 1024;

export function nameOf(path: string): string {
  return path === "-" ? "standard input" : printable(path);
}

export function cannotRead(name: string, error: unknown): SetupError {
  const { en, zh } = causeWording(error);
  return new SetupError(say(`Cannot read ${name}: ${en}.`, `无法读取 ${name}：${zh}。`));
}

export class Input {
  /** Of the file as it is stored. Undefined for a pipe. */
  size: number | undefined;
  /** How many of those bytes have been read. */
  position = 0;
  /** Whether a gzip stream broke off. */
  damaged = false;
  private readonly source = this.stored();
  private chunks = this.source;
  private ahead: Buffer[] = [];

  constructor(
    readonly path: string,
    readonly name = nameOf(path),
  ) {}

  /** At least this many of the next bytes, if there are so many. They are still to be read. */
  async peek(length: number): Promise<Buffer> {
    let held = this.ahead.reduce((sum, chunk) => sum + chunk.length, 0);
    while (held < length) {
      const { value } = await this.chunks.next();
      if (!value) break;
      this.ahead.push(value);
      held += value.length;
    }
    return Buffer.concat(this.ahead);
  }

  /** Undefined at the end. */
  async read(): Promise<Buffer | undefined> {
    return this.ahead.shift() ?? (await this.chunks.next()).value ?? undefined;
  }

  /** Reads this many bytes, or all that are left. */
  async *part(length: number): AsyncGenerator<Buffer> {
    for (let lacking = length; lacking > 0;) {
      const chunk = await this.read();
      if (!chunk) return;
      if (chunk.length > lacking) this.ahead.unshift(chunk.subarray(lacking));
      yield chunk.subarray(0, lacking);
      lacking -= chunk.length;
    }
  }

  /** As `part`, in one piece. */
  async next(length: number): Promise<Buffer> {
    const chunks = [];
    for await (const chunk of this.part(length)) chunks.push(chunk);
    return Buffer.concat(chunks);
  }

  /** From here on, the bytes are those that come out of gzip. */
  unzip(): void {
    this.chunks = this.unzipped(this.ahead.splice(0), this.chunks);
  }

  /** Drops bytes that were peeked at. */
  skip(length: number): void {
    this.ahead = [Buffer.concat(this.ahead).subarray(length)];
  }

  /** From here on, the bytes are those that `convert` makes of them. */
  map(convert: (chunk: Buffer) => Buffer): void {
    const { chunks } = this;
    this.ahead = this.ahead.map(convert);
    this.chunks = (async function* () {
      for await (const chunk of chunks) yield convert(chunk);
    })();
  }

  async close(): Promise<void> {
    await this.chunks.return();
    await this.source.return();
  }

  private async *stored(): AsyncGenerator<Buffer, void> {
    try {
      for await (const chunk of await this.stream()) {
        this.position += chunk.length;
        yield chunk;
      }
    } catch (error) {
      throw cannotRead(this.name, error);
    }
  }

  private async stream(): Promise<AsyncIterable<Buffer>> {
    if (this.path === "-") return process.stdin;
    const file = await open(this.path);
    const status = await file.stat();
    if (status.isFile()) this.size = status.size;
    return file.createReadStream({ highWaterMark: CHUNK });
  }

  /** Fed by hand, since a stream that fails drops the good bytes that it still holds. */
  private async *unzipped(first: Buffer[], rest: AsyncGenerator<Buffer, void>): AsyncGenerator<Buffer, void> {
    const gunzip = (await import("node:zlib")).createGunzip({ chunkSize: CHUNK });
    const output: Buffer[] = [];
    let wake = (): void => {};
    gunzip.on("data", (chunk: Buffer) => output.push(chunk));
    gunzip.on("error", () => {
      this.damaged = true;
    });
    gunzip.on("close", () => wake());
    const feed = (slice?: Buffer): Promise<void> =>
      new Promise((resolve) => {
        wake = resolve;
        if (gunzip.closed) resolve();
        else if (slice) gunzip.write(slice, () => resolve());
        else gunzip.end();
      });
    try {
      while (!gunzip.destroyed) {
        const chunk = first.shift() ?? (await rest.next()).value;
        if (!chunk) break;
        for (let at = 0; at < chunk.length; at += ZIPPED_SLICE) {
          await feed(chunk.subarray(at, at + ZIPPED_SLICE));
          yield* output.splice(0);
        }
      }
      await feed();
      yield* output;
    } finally {
      gunzip.destroy();
    }
  }
}
