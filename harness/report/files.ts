import { closeSync, existsSync, mkdirSync, openSync, readSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { causeOf, SetupError } from "../base/errors.ts";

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
    throw new SetupError(`Cannot write ${path}: ${causeOf(error)}.`);
  }
}

/** Replaces a file at a stroke. One that lacks `mark` near its start is not ours, and is kept under another name. */
export function replaceFile(path: string, content: string, mark: string): void {
  const draft = `${path}.gatecert-${process.pid}.tmp`;
  writing(path, () => {
    mkdirSync(dirname(path), { recursive: true });
    try {
      writeFileSync(draft, content);
      if (existsSync(path) && !readPart(path, 0, 512).includes(mark)) setAside(path);
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}

function setAside(path: string): void {
  let copy = 1;
  while (existsSync(`${path}.kept-${copy}`)) copy++;
  renameSync(path, `${path}.kept-${copy}`);
}
