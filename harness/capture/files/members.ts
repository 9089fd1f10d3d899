/** Finds the files of a recording: those named, those in folders, and those in tar and zip archives. */
import { createWriteStream, mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { SetupError } from "../../base/errors.ts";
import { printable } from "../../base/printable.ts";
import { say, type Wording } from "../../base/wording.ts";
import { formatOf, unwrapped, type Format } from "../format.ts";
import { limits } from "../limits.ts";
import type { Omissions } from "../omissions.ts";
import type { Entry } from "./entry.ts";
import { cannotRead, Input, nameOf } from "./input.ts";
import { isTarHeader, tarEntries } from "./tar.ts";

export interface Member {
  readonly name: string;
  /** In bytes, as it is stored. Undefined for a pipe. */
  readonly size: number | undefined;
  readonly format: Format;
  /** Can be called once. */
  open(): Promise<Input>;
}

/** Notes that a desktop leaves beside a user's files. */
const DESKTOP_FILE = /^(\._.*|\.DS_Store|Thumbs\.db|desktop\.ini)$/;

/** Past a limit, nothing more is looked at. */
class LimitError extends SetupError {}

export function holdsNoTraffic(name: string): Wording {
  return say(`${name} holds no traffic`, `${name} 中没有通信数据`);
}

export class Members {
  readonly all: Member[] = [];
  private readonly inputs = new Set<Input>();
  /** Where archives are unpacked, since their files must be read in time order. Only its owner can enter it. */
  private scratch: string | undefined;
  private readonly unpacked = { files: 0, bytes: 0 };

  constructor(private readonly omissions: Omissions) {}

  get hasUnpacked(): boolean {
    return this.unpacked.files > 0;
  }

  /** A path that the user gave must be readable. What it contains is reported if it is not. */
  async add(path: string, name = nameOf(path), depth = 0): Promise<void> {
    if (depth > limits.nesting || this.all.length >= limits.files) throw tooMany(name);
    const children = childrenOf(path, name);
    if (!children) return this.addFile(new Input(path, name), depth);
    for (const child of children) await this.addInner(join(path, child), join(name, printable(child)), depth);
  }

  async close(): Promise<void> {
    for (const input of this.inputs) await input.close();
    process.off("exit", this.removeScratch);
    this.removeScratch();
  }

  private readonly removeScratch = (): void => {
    if (this.scratch) rmSync(this.scratch, { recursive: true, force: true });
  };

  private async addInner(path: string, name: string, depth: number): Promise<void> {
    const status = statSync(path, { throwIfNoEntry: false });
    const special = status && !status.isDirectory() && status.size === 0;
    if (special || DESKTOP_FILE.test(basename(name)))
      this.omissions.add({ kind: "left-out", text: holdsNoTraffic(name) });
    else await this.reporting(() => this.add(path, name, depth + 1));
  }

  private async reporting(act: () => Promise<void>): Promise<void> {
    try {
      await act();
    } catch (error) {
      if (!(error instanceof SetupError) || error instanceof LimitError) throw error;
      this.omissions.add({ kind: "unread", text: error.wording });
    }
  }

  private async addFile(input: Input, depth: number): Promise<void> {
    this.inputs.add(input);
    let kept = false;
    try {
      const head = await unwrapped(input);
      if (isTarHeader(head)) return await this.addArchive(input.name, tarEntries(input), depth);
      if (/^504b(0304|0506|0708)/.test(head.toString("hex", 0, 4))) {
        const path = await this.unpack(input.name, input.part(Infinity));
        return await this.addArchive(input.name, (await import("./zip.ts")).zipEntries(path, input.name), depth);
      }
      const format = await formatOf(input);
      // A pipe cannot be read again, and many files cannot all stay open.
      kept = input.size === undefined || this.all.length === 0;
      const open = (): Promise<Input> => (kept ? Promise.resolve(input) : this.reopen(input));
      this.all.push({ name: input.name, size: input.size, format, open });
    } finally {
      if (!kept) await input.close();
      if (!kept) this.inputs.delete(input);
    }
  }

  private async reopen({ path, name }: Input): Promise<Input> {
    const input = new Input(path, name);
    this.inputs.add(input);
    await unwrapped(input);
    await formatOf(input);
    return input;
  }

  private addArchive(archive: string, entries: AsyncIterable<Entry>, depth: number): Promise<void> {
    return this.reporting(async () => {
      for await (const { name, content } of entries) {
        await this.addInner(await this.unpack(archive, content), `${archive}/${printable(name)}`, depth);
      }
    });
  }

  /** The file is named by a number, so no name in an archive reaches the disk. */
  private async unpack(archive: string, content: AsyncIterable<Buffer>): Promise<string> {
    const { unpacked } = this;
    unpacked.files++;
    async function* counted(): AsyncGenerator<Buffer> {
      if (unpacked.files > limits.files) throw tooMany(archive);
      for await (const chunk of content) {
        unpacked.bytes += chunk.length;
        if (unpacked.bytes > limits.unpacked) throw tooMany(archive);
        yield chunk;
      }
    }
    try {
      if (!this.scratch) process.once("exit", this.removeScratch);
      this.scratch ??= mkdtempSync(join(tmpdir(), "gatecert-unpacked-"));
      const path = join(this.scratch, String(unpacked.files));
      await pipeline(counted, createWriteStream(path));
      return path;
    } catch (error) {
      throw error instanceof SetupError ? error : cannotRead(archive, error);
    }
  }
}

/** Undefined for anything but a folder. */
function childrenOf(path: string, name: string): string[] | undefined {
  try {
    return path !== "-" && statSync(path).isDirectory() ? readdirSync(path) : undefined;
  } catch (error) {
    throw cannotRead(name, error);
  }
}

function tooMany(name: string): LimitError {
  const { files, nesting } = limits;
  const gibibytes = limits.unpacked / 2 ** 30;
  return new LimitError(
    say(
      `${name} is past the limit of ${files} files, ${nesting} levels of folders and archives, or ${gibibytes} GiB unpacked.`,
      `${name} 超过了上限：${files} 个文件、${nesting} 层文件夹或压缩包、解压后 ${gibibytes} GiB。`,
    ),
  );
}
