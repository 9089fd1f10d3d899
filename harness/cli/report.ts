/** `gatecert report`: merges shards into runs, and runs into one report. */
import { suites } from "../../suites/index.ts";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { SetupError } from "../base/errors.ts";
import { say } from "../base/wording.ts";
import { locate } from "../report/allure/evidence.ts";
import { kindOf } from "../report/allure/subject.ts";
import { EVIDENCE_MARK, replaceFile, type SavedRun } from "../report/files.ts";
import { LOAD_FILES } from "../report/load/files.ts";
import { readResult } from "../report/read.ts";
import { summary } from "../report/summary.ts";
import { writeResults } from "../report/write.ts";
import type { RunResult } from "../scenario/result.ts";
import { publishAll } from "../runner/gather.ts";
import { exitCodeOf } from "../runner/outcome.ts";
import { publish } from "../runner/publish.ts";
import { certificateOf } from "../settings/certificate.ts";
import type { Settings } from "../settings/settings.ts";
import { groupsOf, merge } from "../runner/shards.ts";

export async function report(dirs: readonly string[], settings: Settings): Promise<number> {
  const sources = [...new Set(dirs.map((dir) => resolve(dir.replace(/(^|[\\/])result\.json$/, "$1"))))];
  const groups = groupsOf(sources.map((dir) => ({ run: readResult(dir), dir })));
  const merged = await Promise.all(groups.map((group) => merge(suites, group)));
  const requireComplete = settings.switch("requireComplete");
  const codes = await Promise.all(merged.map((run) => exitCodeOf(suites, run, requireComplete)));
  // One page speaks one language.
  const language = settings.text("lang") === undefined ? merged[0]!.language : settings.language();
  const out = settings.outFolder("report");
  const runs = filedUnder(
    out,
    merged.map((run) => ({ ...run, language, certificate: certificateOf(settings, run.certificate) })),
  );

  // A whole run may have its report made again where it is. Nothing else that was read may be written over.
  const inPlace = runs.filter(({ dir }, at) => groups[at]![0]!.run === merged[at] && groups[at]![0]!.dir === dir);
  const written = [...runs.filter((one) => !inPlace.includes(one)).map(({ dir }) => dir), runs.length > 1 && out];
  const overwritten = sources.find((dir) => written.includes(dir));
  if (overwritten)
    throw new SetupError(
      say(
        `The report would replace the result in ${overwritten}. Give another --out.`,
        `报告会覆盖 ${overwritten} 中的结果。请另行指定 --out。`,
      ),
    );

  runs.forEach((to, at) => groups[at]!.forEach((from) => copyEvidence(from, to)));
  if (runs.length === 1) {
    await publish(out, runs[0]!.run);
  } else {
    for (const { run, dir } of runs) {
      writeResults(dir, run);
      process.stdout.write(`${summary(run)}\n`);
    }
    await publishAll(out, runs);
  }
  return codes.includes(1) ? 1 : Math.max(...codes);
}

/** One run goes in the folder itself, and each of several in a folder of its own. */
function filedUnder(out: string, runs: readonly RunResult[]): SavedRun[] {
  const taken = new Set<string>();
  return runs.map((run, at) => {
    let name = `${run.protocol}-${kindOf(run)}`.replace(/[^\w.-]/g, "_");
    while (taken.has(name)) name += `-${at + 1}`;
    taken.add(name);
    return { run, dir: runs.length === 1 ? out : join(out, name) };
  });
}

/** The files of those cases that the merged run took from this one. */
function copyEvidence(from: SavedRun, to: SavedRun): void {
  const counted = from.dir === to.dir ? [] : from.run.cases.filter((one) => to.run.cases.includes(one));
  for (const name of new Set(counted.flatMap(({ transcript, log }) => [transcript ?? [], log ?? []].flat()))) {
    const content = contentOf(from.dir, name);
    if (content) replaceFile(join(to.dir, name), content, EVIDENCE_MARK);
  }
  if (from.run.command !== "load" || from.dir === to.dir) return;
  for (const [name, mark] of Object.entries(LOAD_FILES)) {
    const content = contentOf(from.dir, name);
    if (content) replaceFile(join(to.dir, name), content, mark);
  }
}

/** Undefined for a file that is gone, or is not that run's. The report says so in its place. */
function contentOf(dir: string, name: string): Buffer | undefined {
  if (name.includes("..")) return undefined;
  try {
    return readFileSync(locate(dir, name).path);
  } catch {
    return undefined;
  }
}
