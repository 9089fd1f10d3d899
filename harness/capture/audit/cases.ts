/** What an audit found, as a case for each watched requirement and side. */
import type { StoredEntry } from "../../link/transcript-format.ts";
import { say, type Language, type Wording } from "../../base/wording.ts";
import { DISTINCT_BREACHES, kindOf, sentenceOf, type Breach } from "../../rules/breach.ts";
import { requirementsOf, type Requirement } from "../../rules/requirements.ts";
import { because } from "../../scenario/reason.ts";
import type { CaseResult } from "../../scenario/result.ts";
import type { Role } from "../../wire/schema.ts";
import { locate } from "../places.ts";
import type { Recording } from "../recording.ts";
import { whereabouts } from "../views.ts";
import { SIDES } from "./entries.ts";
import { transcriptOf } from "./excerpts.ts";
import type { AuditContext } from "./followed.ts";
import { showsAlone, whyBlind } from "./observability.ts";

/** A breach, with its place in the input. */
export interface Located extends Breach {
  readonly place?: { readonly unit: Recording["unit"]; readonly number: number; readonly file?: string };
  readonly connection?: number;
  /** ISO 8601. */
  readonly time?: string;
}

export interface Audited {
  readonly result: CaseResult & { readonly breaches: readonly Located[] };
  readonly requirement: Requirement;
  /** The traffic around its findings. */
  readonly excerpt: readonly StoredEntry[];
}

/** By the first word of a requirement's id. Case ids are frozen, so a word never moves. */
const topics: Readonly<Record<string, readonly string[]>> = {
  orders: ["order", "margin", "market", "trade", "cancel", "duplicate", "query", "quote", "options"],
  reports: ["stream", "sync", "end", "subscription"],
  platform: ["platform"],
  recovery: ["recovery"],
  marketdata: ["marketdata", "channel", "tick", "snapshot", "resend"],
};

export function caseId(side: Role, requirement: string): string {
  const [word = ""] = requirement.split(".");
  const topic = Object.keys(topics).find((name) => topics[name]!.includes(word)) ?? "session";
  return `${topic}.${side}.${requirement}`;
}

const SEALED = ["frame.layout", "frame.size", "frame.checksum"];

export interface Grading {
  readonly strict: boolean;
  readonly language: Language;
  readonly startedAt: number;
}

export function casesOf(context: AuditContext, { strict, language, startedAt }: Grading): Audited[] {
  const { scopes, terms, excerpts } = context;
  const all = scopes.all.flatMap((scope) => scope.breaches).sort(gravestFirst);
  return SIDES.flatMap((side) => {
    const exercised = new Set(scopes.all.flatMap((scope) => scope.exercised(side)));
    const watched = requirementsOf(terms.protocol, side).filter(({ id, watched }) => watched || exercised.has(id));
    return watched.map((requirement): Audited => {
      const { id, level, citation } = requirement;
      const own = folded(all.filter((breach) => breach.requirement === id && breach.side === side));
      const breaches = own.map((breach) => located(context, breach));
      const [first] = breaches;
      const unproven = first ? undefined : whyUnproven(context, side, id, exercised.has(id));
      const broken = first?.level === "must" || strict ? "failed" : "warned";
      const result = {
        id: caseId(side, id),
        level,
        status: first ? broken : unproven ? "not-run" : "passed",
        ...because(first ? sentenceOf(first) : unproven),
        requirement: id,
        citation: citation[language],
        breaches,
        exercised: unproven ? [] : [id],
        startedAt,
        durationMs: 0,
      } as const;
      const around = own.flatMap(({ entry }) => excerpts.of(entry) ?? []);
      return { result, requirement, excerpt: transcriptOf(terms.protocol, around) };
    });
  });
}

function gravestFirst(a: Breach, b: Breach): number {
  return Number(b.level === "must") - Number(a.level === "must") || (a.entry ?? 0) - (b.entry ?? 0);
}

/** Each scope has folded its own. */
function folded(breaches: readonly Breach[]): Breach[] {
  const kinds = new Map<string, Breach>();
  for (const breach of breaches) {
    const own = breach.level + kindOf(breach.field?.path, breach.expected);
    const kind = kinds.has(own) || kinds.size < DISTINCT_BREACHES ? own : [...kinds.keys()].at(-1)!;
    const earlier = kinds.get(kind);
    kinds.set(kind, earlier ? { ...earlier, count: earlier.count + breach.count } : breach);
  }
  return [...kinds.values()];
}

function located({ excerpts, recording }: AuditContext, breach: Breach): Located {
  const culprit = excerpts.of(breach.entry)?.culprit;
  if (!culprit) return breach;
  const { place, time, connection } = culprit;
  const where = whereabouts(recording, { event: "open", place, at: time, connection, from: undefined });
  return {
    ...breach,
    received: `${breach.received}, at ${where.en}`,
    zh: breach.zh && { ...breach.zh, received: `${breach.zh.received}，位于${where.zh}` },
    at: time === undefined ? undefined : breach.at,
    place: { unit: recording.unit, ...locate(recording.files, place) },
    connection,
    time: time === undefined ? undefined : new Date(time).toISOString(),
  };
}

function whyUnproven(context: AuditContext, side: Role, id: string, exercised: boolean): Wording | undefined {
  const { terms, frames, remarks, scopes } = context;
  if (!terms.sides.includes(side))
    return say("gatecert played this side, and misbehaves on purpose.", "这一方由 gatecert 扮演，会故意违反规范。");
  const doubt = remarks.doubtOn(side, id);
  if (doubt) return doubt;
  if (frames[side].judged === 0)
    return say(
      "The recording has no frame that is known to be from this side.",
      "记录中没有可以确定由这一方发出的消息。",
    );
  if (frames[side].intact === 0 && SEALED.includes(id)) {
    return say(
      "The log altered every frame from this side, so their lengths and checksums prove nothing.",
      "这一方的每条消息都被日志改动过，其长度和校验和不能作为依据。",
    );
  }
  if (exercised) return undefined;
  const lacksPeer = scopes.all.every(({ alone }) => alone) && !showsAlone(terms.protocol, side, id);
  const otherwise = lacksPeer
    ? say(
        "It takes both directions of a connection, in the order in which they crossed.",
        "需要连接两个方向的消息，且按实际先后排列。",
      )
    : say("Nothing in the recording put it to the test.", "记录中没有能验证此项的消息。");
  return whyBlind(terms.blind, id) ?? otherwise;
}
