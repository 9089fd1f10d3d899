/** A baseline lists the cases that are known to fail: a text file with an id a line, or an earlier `result.json`. */
import { z } from "zod";
import { SetupError } from "../base/errors.ts";
import { printable, shorten } from "../base/printable.ts";
import { readTextFile } from "../base/text-file.ts";
import { say } from "../base/wording.ts";
import type { CaseResult, RunResult } from "../scenario/result.ts";
import { parseJson } from "./json-file.ts";

const breach = z.object({ level: z.string().optional(), causes: z.array(z.string()).optional() });
const caseResult = z.object({ id: z.string(), status: z.string(), breaches: z.array(breach).default([]) });
const result = z.object({ format: z.literal(1), cases: z.array(caseResult) });

export function readBaseline(path: string): string[] {
  const text = readTextFile(path, say("baseline", "基线文件"), 256 * 2 ** 20);
  return [...new Set(/^\s*[[{/]/.test(text) ? idsInJson(text, path) : idsInLines(text, path))];
}

function idsInLines(text: string, path: string): string[] {
  const format = /^\s*#\s*format\s*:?\s*(\d+)\s*$/im.exec(text)?.[1] ?? "1";
  if (format !== "1")
    throw new SetupError(
      say(
        `The baseline ${path} is of format ${format}, which this version of gatecert does not read.`,
        `基线文件 ${path} 的格式版本为 ${format}，本版 gatecert 无法读取。`,
      ),
    );
  return text.split("\n").flatMap((line, at) => {
    const entry = line.replace(/#.*/, "").trim().toLowerCase();
    if (entry === "" || /^[a-z]+(\.[\w-]+)+$/.test(entry)) return entry || [];
    throw new SetupError(
      say(
        `${path}, line ${at + 1}: "${printable(shorten(line.trim(), 80))}" is not a case id. Start a title or remark with #.`,
        `${path} 第 ${at + 1} 行："${printable(shorten(line.trim(), 80))}" 不是用例编号。标题或注释请以 # 开头。`,
      ),
    );
  });
}

/** A codec's failure is known by its causes, so that another bug in the same case is not excused. */
function entriesFor({ id, status, breaches }: z.infer<typeof caseResult>): string[] {
  if (status !== "failed") return [];
  const causes = breaches.flatMap(({ level, causes = [] }) => (level === "must" ? causes : []));
  return causes.length > 0 ? causes : [id];
}

function idsInJson(text: string, path: string): string[] {
  const json = parseJson(text, say(`baseline ${path}`, `基线文件 ${path}`), z.unknown());
  const failed = result.safeParse(json).data?.cases.flatMap(entriesFor);
  const ids = failed ?? z.array(z.string().trim().toLowerCase()).safeParse(json).data;
  if (ids) return ids;
  throw new SetupError(
    say(
      `The baseline ${path} is neither a list of case ids nor a result.json.`,
      `基线文件 ${path} 既不是用例编号列表，也不是 result.json。`,
    ),
  );
}

/** Marks the known failures. An entry that names no case, or a case that ran and did not fail, is stale. */
export function applyBaseline(run: RunResult, baseline: readonly string[], suiteIds: readonly string[]): RunResult {
  const statuses = new Map(run.cases.map(({ id, status }) => [id, status]));
  const isStale = (id: string): boolean =>
    !suiteIds.includes(id) || ["passed", "warned"].includes(statuses.get(id) ?? "");
  // A case that is listed for a small fault would otherwise excuse a system that gives no session at all.
  const stoppedTheRun = (failure: CaseResult): boolean =>
    run.cases.some(({ status, reason }) => status === "not-run" && reason?.endsWith(` ${failure.reason}`));
  const cases = run.cases.map((one) =>
    one.status === "failed" && baseline.includes(one.id) && !stoppedTheRun(one) ? { ...one, known: true } : one,
  );
  return { ...run, cases, staleBaseline: baseline.filter(isStale) };
}
