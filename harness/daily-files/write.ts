/** Puts daily files in a folder. */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { causeWording, SetupError } from "../base/errors.ts";
import { say } from "../base/wording.ts";
import type { DailyFiles } from "./render.ts";

/** The checksums of what gatecert wrote in a folder, as `sha256sum` prints them. */
const CHECKSUMS = ".gatecert.sha256";

export async function writeToNewFolder(folder: string, { files }: DailyFiles): Promise<void> {
  await Promise.all([...files].map(([name, bytes]) => writeFile(join(folder, name), bytes)));
}

/** The exchange's own files have the same names, so only one that gatecert wrote is replaced. */
export function writeToUsersFolder(folder: string, { files }: DailyFiles): void {
  try {
    const list = join(folder, CHECKSUMS);
    const known = new Set(existsSync(list) ? readFileSync(list, "utf8").split("\n").filter(Boolean) : []);
    for (const [name, bytes] of files) known.add(checksumLine(name, bytes));
    for (const name of files.keys()) {
      const path = join(folder, name);
      if (existsSync(path) && !known.has(checksumLine(name, readFileSync(path)))) throw notOurs(path);
    }
    mkdirSync(folder, { recursive: true });
    writeFileSync(list, `${[...known].join("\n")}\n`);
    for (const [name, bytes] of files) writeFileSync(join(folder, name), bytes);
  } catch (error) {
    if (error instanceof SetupError) throw error;
    const { en, zh } = causeWording(error);
    throw new SetupError(
      say(`Cannot write the daily files to ${folder}: ${en}.`, `无法将每日文件写入 ${folder}：${zh}。`),
    );
  }
}

function checksumLine(name: string, bytes: Buffer): string {
  return `${createHash("sha256").update(bytes).digest("hex")}  ${name}`;
}

function notOurs(path: string): SetupError {
  return new SetupError(
    say(
      `${path} is there already, and gatecert did not write it. Give another folder.`,
      `${path} 已存在，且不是 gatecert 写入的，请另选文件夹。`,
    ),
  );
}
