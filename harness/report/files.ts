import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { causeWording, SetupError } from "../base/errors.ts";
import { say } from "../base/wording.ts";
import type { RunResult } from "../scenario/result.ts";

export interface SavedRun {
  readonly run: RunResult;
  /** Where its transcripts are. */
  readonly dir: string;
}

/** In the first line of every transcript and log. */
export const EVIDENCE_MARK = /^(\{"format":\d+,"kind":"gatecert-|# gatecert: )/;

export const PAGE_MARK = '<meta name="generator" content="gatecert">';

export function readPart(path: string, position: number, length: number): Buffer {
  const file = openSync(path, "r");
  try {
    const bytes = Buffer.alloc(length);
    return bytes.subarray(0, readSync(file, bytes, 0, length, position));
  } finally {
    closeSync(file);
  }
}

/** Turns a failed write into one clear message. */
export function writing<T>(path: string, write: () => T): T {
  try {
    return write();
  } catch (error) {
    const { en, zh } = causeWording(error);
    throw new SetupError(say(`Cannot write ${path}: ${en}.`, `无法写入 ${path}：${zh}。`));
  }
}

/** Replaces a file at a stroke. One that lacks `mark` near its start is not ours, and is kept under another name. */
export function replaceFile(path: string, content: string | Buffer, mark: string | RegExp): void {
  const draft = `${path}.gatecert-${process.pid}.tmp`;
  writing(path, () => {
    mkdirSync(dirname(path), { recursive: true });
    try {
      writeFileSync(draft, content);
      if (existsSync(path) && !bears(path, mark)) setAside(path);
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}

/** Removes a file only if it is ours. */
export function removeFile(path: string, mark: string): void {
  writing(path, () => existsSync(path) && bears(path, mark) && rmSync(path));
}

function bears(path: string, mark: string | RegExp): boolean {
  const start = statSync(path).isFile() ? readPart(path, 0, 512).toString() : "";
  return typeof mark === "string" ? start.includes(mark) : mark.test(start);
}

function setAside(path: string): void {
  let copy = 1;
  while (existsSync(`${path}.kept-${copy}`)) copy++;
  renameSync(path, `${path}.kept-${copy}`);
}
