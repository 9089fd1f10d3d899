import { join } from "node:path";
import { z } from "zod";
import { messageOf, SetupError } from "../base/errors.ts";
import { printable } from "../base/printable.ts";
import { readTextFile } from "../base/text-file.ts";
import { say } from "../base/wording.ts";
import { CERTIFICATE_KEYS } from "../scenario/certificate.ts";
import { RESULT_FORMAT, type RunResult } from "../scenario/result.ts";

const LIMIT_BYTES = 256 * 2 ** 20;

const text = z.string();
const count = z.int().nonnegative();
const wording = z.object({ en: text, zh: text });
const level = z.enum(["must", "should"]);
const role = z.enum(["gateway", "oms", "both", "codec"]);
const statuses = ["passed", "failed", "warned", "not-run", "not-applicable"] as const;

const breach = z.object({
  requirement: text,
  level,
  side: z.enum(["gateway", "oms"]),
  expected: text,
  received: text,
  hint: text.optional(),
  zh: z.object({ expected: text, received: text, hint: text.optional() }).optional(),
  causes: z.array(text).optional(),
  known: z.boolean().optional(),
  story: z.array(wording).optional(),
  entry: count.optional(),
  at: z.number().optional(),
  frame: z.hex().optional(),
  field: z.object({ path: text, offset: count, length: count }).optional(),
  count,
});

const caseResult = z.object({
  id: text,
  level,
  status: z.enum([...statuses, "error"]),
  reason: text.optional(),
  reasonZh: text.optional(),
  requirement: text,
  citation: text,
  breaches: z.array(breach),
  exercised: z.array(text),
  inputs: count.optional(),
  fieldsJudged: z.number().optional(),
  depth: z
    .object({ orders: count, reports: count, reconnects: count, restarts: count, idleMs: count.optional() })
    .optional(),
  startedAt: z.number(),
  durationMs: z.number(),
  transcript: text.optional(),
  log: text.optional(),
  rerun: text.optional(),
  setAside: z.array(text).optional(),
  setAsideZh: z.array(text).optional(),
  known: z.boolean().optional(),
  protocol: text.optional(),
  edition: text.optional(),
  role: role.optional(),
});

const requirementResult = z.object({
  id: text,
  level,
  wording,
  citation: wording,
  basis: wording.optional(),
  status: z.enum([...statuses, "unobservable"]),
  cases: z.array(text),
  why: wording.optional(),
});

// Loose, since a command may add members of its own, which a report made in place must not lose.
const runResult = z.looseObject({
  format: z.literal(RESULT_FORMAT),
  verdict: z.enum(["certified", "incomplete", "failed", "error"]),
  reason: text.optional(),
  reasonZh: text.optional(),
  command: z.enum(["certify", "vectors", "fuzz", "audit", "load"]),
  protocol: text,
  edition: text.optional(),
  draft: z.boolean().optional(),
  role,
  target: text,
  certificate: z.partialRecord(z.enum(CERTIFICATE_KEYS), text).optional(),
  label: wording.optional(),
  gatecert: text,
  language: z.enum(["en", "zh"]),
  seed: z.number(),
  strict: z.boolean(),
  startedAt: text,
  durationMs: z.number(),
  profile: text.optional(),
  shard: z.object({ index: count, count: count.max(999) }).optional(),
  parts: z.array(z.object({ startedAt: text, durationMs: z.number(), failed: z.array(text) })).optional(),
  staleBaseline: z.array(text).optional(),
  cases: z.array(caseResult),
  requirements: z.array(requirementResult),
});

/** Reads the `result.json` of a run's folder. */
export function readResult(dir: string): RunResult {
  const path = join(dir, "result.json");
  const json = parse(readTextFile(path, say("result", "结果文件"), LIMIT_BYTES), path);
  const format = z.object({ format: z.number() }).safeParse(json).data?.format ?? 0;
  if (format > RESULT_FORMAT) {
    throw new SetupError(
      say(
        `${path} is in format ${format}, and this gatecert reads ${RESULT_FORMAT}. Upgrade gatecert.`,
        `${path} 的格式版本为 ${format}，当前 gatecert 只能读取 ${RESULT_FORMAT}。请升级 gatecert。`,
      ),
    );
  }
  const checked = runResult.safeParse(json);
  if (checked.success) return checked.data;
  const { path: member, message } = checked.error.issues[0]!;
  const key = member.join(".");
  throw new SetupError(
    say(
      `${path} is not a result of gatecert: ${key || "the file"}: ${message}.`,
      `${path} 不是 gatecert 的结果文件：${key || "整个文件"} 缺失或有误。`,
    ),
  );
}

function parse(content: string, path: string): unknown {
  try {
    return JSON.parse(content);
  } catch (error) {
    throw new SetupError(say(`${path} is not JSON: ${printable(messageOf(error))}.`, `${path} 不是合法的 JSON。`));
  }
}
