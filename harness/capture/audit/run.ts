/** An audit from start to finish: reads a recording, and gives its result. */
import { SetupError } from "../../base/errors.ts";
import { version } from "../../base/package.ts";
import { say, sentences, type Wording } from "../../base/wording.ts";
import { editionTag } from "../../protocols/edition-label.ts";
import type { Profile } from "../../protocols/profile.ts";
import type { Protocol } from "../../protocols/protocol.ts";
import { loadWires } from "../../protocols/recognise.ts";
import { requirementsOf } from "../../rules/requirements.ts";
import { explainResult } from "../../scenario/code-meanings.ts";
import { because, reasonOf } from "../../scenario/reason.ts";
import { RESULT_FORMAT, type CaseResult, type RunResult } from "../../scenario/result.ts";
import { conclude, coverage, type Conclusion } from "../../scenario/verdict.ts";
import type { Secrets } from "../../secrets/secrets.ts";
import type { Recording } from "../recording.ts";
import { Auditor } from "./auditor.ts";
import { casesOf, type Audited, type Grading } from "./cases.ts";
import type { Remark } from "./remarks.ts";

export interface AuditOptions extends Omit<Grading, "startedAt"> {
  readonly protocol: Protocol;
  readonly profile: Profile;
  readonly signal?: AbortSignal;
  /** Told how many bytes have been read. */
  readonly progress?: (position: number) => void;
  /** Learns from the traffic. */
  readonly secrets?: Secrets;
}

export interface Account {
  readonly format: Recording["format"];
  /** How many frames were judged. */
  readonly frames: number;
  readonly remarks: readonly Remark[];
  /** Why some of the recording was not read. */
  readonly stopped?: string;
}

export interface Audit {
  readonly run: RunResult & { readonly recording: Account };
  readonly cases: readonly Audited[];
  /** The time from which the excerpts count, in milliseconds since 1970. */
  readonly origin: number;
}

export async function auditRecording(recording: Recording, options: AuditOptions): Promise<Audit> {
  const { profile, strict, language } = options;
  const startedAt = Date.now();
  const protocol = { ...options.protocol, session: { ...options.protocol.session, gatewayId: profile.targetCompId } };
  const auditor = new Auditor(
    recording,
    protocol,
    await loadWires(),
    profile.timing.toleranceMs,
    language,
    options.secrets,
  );
  const ending = await read(recording, auditor, options);
  auditor.end();

  const { context } = auditor;
  const frames = context.terms.sides.reduce((sum, side) => sum + context.frames[side].judged, 0);
  const unread = context.remarks.all.find(({ kind }) => kind === "unread");
  const stopped = ending ?? (unread && sentence(say("Part of the input was not read", "部分输入未能读取"), unread));
  const account = { format: recording.format, frames, remarks: context.remarks.all, stopped: stopped?.[language] };
  const cases = casesOf(context, { strict, language, startedAt }).map((audited) => {
    return { ...audited, result: explainResult(protocol, audited.result) };
  });
  const results = cases.map(({ result }) => result);
  const planned = cases.map(({ result, requirement }) => ({ id: result.id, requirement }));
  const run = {
    format: RESULT_FORMAT,
    ...verdictOn(results, account, stopped, options.signal),
    command: "audit",
    protocol: protocol.name,
    ...editionTag(protocol),
    role: "both",
    target: recording.name,
    gatecert: version,
    language,
    seed: 0,
    strict,
    startedAt: new Date(startedAt).toISOString(),
    durationMs: Date.now() - startedAt,
    recording: account,
    cases: results,
    requirements: coverage(requirementsOf(protocol), planned, results, strict),
  } as const;
  return { run, cases, origin: auditor.origin ?? 0 };
}

/** Returns why it stopped early, if it did. What was found until then is kept. */
async function read(recording: Recording, auditor: Auditor, options: AuditOptions): Promise<Wording | undefined> {
  const { signal, progress } = options;
  let begun = false;
  try {
    for await (const { events, position } of recording.batches) {
      for (const event of events) auditor.add(event);
      begun ||= events.length > 0;
      progress?.(position);
      if (signal?.aborted) break;
    }
  } catch (error) {
    if (!(error instanceof SetupError) || !(begun || signal?.aborted)) throw error;
    if (!signal?.aborted) return error.wording;
  }
  return signal?.aborted ? say("The audit was interrupted.", "审计被中断。") : undefined;
}

function verdictOn(
  cases: readonly CaseResult[],
  { frames, remarks }: Account,
  stopped?: Wording,
  signal?: AbortSignal,
): Conclusion {
  const total = (kind: Remark["kind"]): number =>
    remarks.reduce((sum, remark) => sum + (remark.kind === kind ? remark.count : 0), 0);
  if (frames === 0) {
    const remark = remarks.find(({ kind }) => kind === "left-out") ?? remarks[0];
    const none = sentence(say("No frame was judged", "没有判定任何消息"), remark);
    return { verdict: "error", ...because(sentences(stopped, none)) };
  }
  const holes = total("hole");
  const caveats = [
    holes > 0 && say(`The recording has ${holes === 1 ? "a hole" : `${holes} holes`}.`, `记录有 ${holes} 处缺失。`),
    total("left-out") > 0 && say("Some of it was left out.", "部分内容未予判定。"),
    stopped,
  ];
  const conclusion = conclude(cases);
  const { verdict } = conclusion;
  if (verdict === "failed" || verdict === "error")
    return { verdict, ...because(sentences(reasonOf(conclusion), ...caveats)) };
  if (stopped && !signal?.aborted) return { verdict: "error", ...because(sentences(...caveats)) };
  const unproven = say("No case failed, but an audit cannot certify.", "没有用例未通过，但审计不能给出认证结论。");
  return { verdict: "incomplete", ...because(sentences(unproven, ...caveats)) };
}

/** A statement, with the remark that explains it. */
function sentence({ en, zh }: Wording, remark: Remark | undefined): Wording {
  if (!remark) return say(`${en}.`, `${zh}。`);
  const text = remark.text.replace(/[.。]$/, "");
  const { where } = remark;
  return say(`${en}: ${text}${where ? ` (${where})` : ""}.`, `${zh}：${text}${where ? `（${where}）` : ""}。`);
}
