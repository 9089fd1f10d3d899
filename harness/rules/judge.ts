import { phrase, say, type Wording } from "../base/wording.ts";
import type { Frame } from "../link/frame.ts";
import { garbageHex, type Entry, type Hole } from "../link/transcript.ts";
import type { Protocol } from "../protocols/protocol.ts";
import { forService, type ByService } from "../protocols/service.ts";
import { isWeak } from "../protocols/wire-protocol.ts";
import { maskSecrets } from "../wire/render.ts";
import type { Role } from "../wire/schema.ts";
import { DISTINCT_BREACHES, kindOf, type Breach, type Level } from "./breach.ts";
import type { RequirementId } from "../catalogue/index.ts";
import { requirementsOf, type Requirement } from "./requirements.ts";
import { frameRules } from "./session/frames.ts";
import { heartbeatRules } from "./session/heartbeats.ts";
import { marketDataRules } from "./market-data/index.ts";
import { confirmationRules } from "./orders/confirmations.ts";
import { orderRules } from "./orders/orders.ts";
import type { RuleContext, Evidence, Rule } from "./rule.ts";
import { sessionRules } from "./session/session.ts";
import { platformRules } from "./session/platform.ts";
import { tradingSessionRules } from "./session/trading-sessions.ts";
import { stepRules } from "./session/step.ts";
import { closeRules } from "./reports/close.ts";
import { streamRules } from "./reports/streams.ts";
import { syncRules } from "./reports/sync.ts";

const connectionRules: readonly Rule[] = [frameRules, sessionRules, heartbeatRules, stepRules];
const serviceRules: ByService<readonly Rule[]> = { trading: [platformRules], marketData: [marketDataRules] };
/** These follow streams and orders across reconnects, and start afresh with each trading day. */
const dayRules: ByService<readonly Rule[]> = {
  trading: [tradingSessionRules, streamRules, closeRules, syncRules, orderRules, confirmationRules],
  marketData: [],
};

/** These do not rest on our reading of a frame's body. */
const BODY_BLIND: readonly RequirementId[] = ["frame.checksum", "frame.sequence", "heartbeat.send", "logout.silence"];

interface Account {
  readonly requirement: Requirement;
  exercised: boolean;
  readonly breaches: { breach: Breach; readonly kind: string }[];
}

/** Runs the always-on rules over a transcript as it grows, and keeps what they find against the sides being judged. */
export class Judge {
  private readonly accounts: Record<Role, Map<RequirementId, Account>> = { gateway: new Map(), oms: new Map() };
  private readonly broken = new Set<Account>();
  private readonly context: RuleContext;
  private watchers: ReturnType<Rule>[] = [];
  private dayWatchers: ReturnType<Rule>[] = [];
  /** The time at which the present case began. */
  private origin = 0;
  private tradeDate: number | undefined;

  constructor(
    protocol: Protocol,
    sides: readonly Role[],
    toleranceMs: number | undefined,
    late = false,
    startedAt?: number,
  ) {
    const fieldsJudged: RuleContext["fieldsJudged"] = {};
    for (const side of sides) {
      fieldsJudged[side] = 0;
      const requirements = requirementsOf(protocol, side);
      this.accounts[side] = new Map(
        requirements.map((requirement) => [requirement.id, { requirement, exercised: false, breaches: [] }]),
      );
    }
    this.context = { protocol, toleranceMs, late, startedAt, fieldsJudged, check: this.check };
    this.forget();
  }

  /** The rules start again, knowing nothing. What they have found stands. */
  forget(): void {
    const { context } = this;
    this.watchers = [...connectionRules, ...forService(context.protocol, serviceRules)].map((rule) => rule(context));
    this.beginDay();
  }

  /** The rules keep what they know, and what they find from this time on is a new case's. */
  beginCase(at: number): void {
    const { fieldsJudged } = this.context;
    this.origin = at;
    this.broken.clear();
    for (const side of ["gateway", "oms"] as const) {
      fieldsJudged[side] &&= 0;
      for (const account of this.accounts[side].values()) {
        account.exercised = false;
        account.breaches.length = 0;
      }
    }
  }

  watch(entry: Entry | Hole): void {
    for (const watcher of this.watchers) watcher(entry);
    for (const watcher of this.dayWatchers) watcher(entry);
  }

  /** For a recording of several days: call before the gateway's Logon that gives this date. */
  tradingDay(tradeDate: number): void {
    if (tradeDate !== (this.tradeDate ?? tradeDate)) this.beginDay();
    this.tradeDate = tradeDate;
  }

  /** In the order in which they first happened. */
  get breaches(): Breach[] {
    return [...this.broken]
      .flatMap((account) => account.breaches.map(({ breach }) => breach))
      .sort((a, b) => (a.entry ?? 0) - (b.entry ?? 0));
  }

  exercised(side: Role): RequirementId[] {
    return [...this.accounts[side]].filter(([, account]) => account.exercised).map(([id]) => id);
  }

  /** How many of this side's fields were held to an expectation. Those that a document leaves free do not count. */
  fieldsJudged(side: Role): number {
    return this.context.fieldsJudged[side] ?? 0;
  }

  private beginDay(): void {
    this.dayWatchers = forService(this.context.protocol, dayRules).map((rule) => rule(this.context));
  }

  /** It runs some twenty times a message, so all but a pass is left to `blame`. */
  readonly check: RuleContext["check"] = (id, entry, holds, explain, side = entry.from) => {
    const account = (side === "oms" ? this.accounts.oms : this.accounts.gateway).get(id);
    if (!account) return holds;
    account.exercised = true;
    if (!holds) this.blame(account, entry, explain, side);
    return holds;
  };

  private blame(account: Account, entry: Entry, explain: () => Evidence, side: Role): void {
    const { breaches, requirement } = account;
    this.broken.add(account);
    // Each level is folded apart, so that no number of warnings can swallow a failure.
    const level = levelOf(requirement, entry);
    const alike = breaches.filter(({ breach }) => breach.level === level);
    const evidence = alike.length < DISTINCT_BREACHES ? explain() : undefined;
    const kind = evidence && kindOf(evidence.field, evidence.expected.en);
    const earlier = evidence ? alike.find((folded) => folded.kind === kind) : alike.at(-1);
    if (earlier) earlier.breach = { ...earlier.breach, count: earlier.breach.count + 1 };
    else {
      const breach = breachOf(this.context.protocol, requirement, side, evidence!, entry);
      breaches.push({ kind: kind!, breach: { ...breach, at: entry.at - this.origin } });
    }
  }
}

/** Where a message's layout is unconfirmed, our reading of it may be what is wrong. */
function levelOf({ id, level }: Requirement, entry: Entry | undefined): Level {
  return entry?.event === "frame" && isWeak(entry.frame.decoded.schema?.basis) && !BODY_BLIND.includes(id)
    ? "should"
    : level;
}

/** Gathers the evidence of a breach from the entry that shows it. */
export function breachOf(
  { codec }: Protocol,
  requirement: Requirement,
  side: Role,
  { expected, received, field, hint }: Evidence,
  entry?: Entry,
): Breach {
  const level = levelOf(requirement, entry);
  const breach = { requirement: requirement.id, level, side, entry: entry?.n, at: entry?.at, count: 1 };
  if (entry?.event !== "frame") {
    const frame = entry?.event === "garbage" ? garbageHex({ codec }, entry.bytes) : undefined;
    return { ...breach, ...inBothLanguages({ expected, received: received ?? say("nothing", "无"), hint }), frame };
  }
  const { frame } = entry;
  const span = field === undefined ? undefined : frame.spanOf(field);
  return {
    ...breach,
    ...inBothLanguages({ expected, received: received ?? describe(frame, field), hint }),
    frame: maskSecrets(codec, frame.bytes).toString("hex"),
    field: span && { path: span.path, offset: span.offset, length: span.length },
  };
}

function describe(frame: Frame, field: string | undefined): Wording {
  if (field === undefined) return frame.describe();
  return phrase("{0} in {1}", "{0}，见 {1}", frame.show(field), frame.describe());
}

export function inBothLanguages({
  expected,
  received,
  hint,
}: Evidence & { readonly received: Wording }): Pick<Breach, "expected" | "received" | "hint" | "zh"> {
  const zh = { expected: expected.zh, received: received.zh, hint: hint?.zh };
  return { expected: expected.en, received: received.en, hint: hint?.en, zh };
}
