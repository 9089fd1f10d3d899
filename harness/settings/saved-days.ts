/** Generated days that failed, kept as files for later runs to try first. */
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { causeWording, SetupError } from "../base/errors.ts";
import { phrase, say, WordedError } from "../base/wording.ts";
import type { SavedDay } from "../scenario/days/setting.ts";
import { readJsonFile } from "./json-file.ts";

const DAY_FORMAT = 1;
const [MOST_FILES, MOST_STEPS] = [1000, 50_000];

const dayFile = z.strictObject({
  format: z.literal(DAY_FORMAT),
  plan: z.string().trim(),
  steps: z.array(z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]))).max(MOST_STEPS),
  /** For people. It is not read. */
  story: z.array(z.string()).optional(),
});

/** Beside the vectors that `fuzz` saves, and apart from them. */
export function daysFolder(protocol: string, corpus = join("gatecert-corpus", protocol)): string {
  return join(corpus, "days");
}

export function readSavedDays(folder: string): SavedDay[] {
  return filesIn(folder).map((path) => {
    const { plan, steps } = readJsonFile(path, say("saved day", "已保存的步骤文件"), dayFile);
    const named = steps.map(({ do: kind, ...features }) => {
      if (typeof kind === "string") return { do: kind.trim(), ...features };
      throw new SetupError(
        say(`In the saved day ${path}, a step has no "do".`, `已保存的步骤文件 ${path} 中，有一步缺少 "do"。`),
      );
    });
    return { plan, steps: named };
  });
}

function filesIn(folder: string): string[] {
  try {
    const names = readdirSync(folder).filter((name) => /^[^.].*\.json$/i.test(name));
    if (names.length > MOST_FILES)
      throw new WordedError(say(`there are more than ${MOST_FILES}`, `文件多于 ${MOST_FILES} 个`));
    return names.sort().map((name) => join(folder, name));
  } catch (error) {
    if (error instanceof Error && "code" in error && error.code === "ENOENT") return [];
    const cause = causeWording(error);
    throw new SetupError(
      phrase("Cannot read the saved days in {0}: {1}.", "无法读取 {0} 中保存的步骤：{1}。", folder, cause),
    );
  }
}

/** Returns the file's path. It is named by its steps, so the same day is kept once. */
export function saveDay(folder: string, day: SavedDay, story: readonly string[]): string {
  const steps = day.steps.slice(-MOST_STEPS);
  const digest = createHash("sha256").update(JSON.stringify(steps)).digest("hex").slice(0, 8);
  const path = join(folder, `${day.plan}.${digest}.json`);
  const file = { format: DAY_FORMAT, plan: day.plan, steps, story };
  // Half a file would stop every later run.
  const draft = `${path}.${process.pid}.tmp`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(draft, `${JSON.stringify(file, null, 2)}\n`);
  renameSync(draft, path);
  return path;
}
