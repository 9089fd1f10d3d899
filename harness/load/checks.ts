/** The cases of a load run: what each asks of the figures. */
import { say, type Text, type Wording } from "../base/wording.ts";
import type { Level } from "../rules/breach.ts";
import type { RequirementId } from "../catalogue/index.ts";
import { seconds, type Evidence } from "../rules/rule.ts";
import type { Figures } from "./figures.ts";
import type { Halt, LoadRun } from "./run.ts";

/** Undefined if the gateway did as required. */
export type Finding =
  | (Evidence & { readonly received: string })
  | { readonly status: "not-run" | "not-applicable"; readonly why: Text }
  | undefined;

export interface Check {
  /** Frozen. */
  readonly id: string;
  readonly level: Level;
  readonly wording: Wording;
  /** The requirements that it puts under load. It cites the first, and answers for the rules on all. */
  readonly under: readonly RequirementId[];
  find(figures: Figures, run: LoadRun): Finding;
}

/** A shorter schedule gives a queue no time to show. */
const LEAST_SECONDS = 2;

const halts: Readonly<Record<Halt, string>> = {
  interrupted: "The run was interrupted",
  silence: "Answers stopped coming",
  behind: "Answers were still owed after a minute's wait",
  rejections: "The gateway accepted no order",
  link: "The link could not be kept up",
};

const notRun = (why: Text): Finding => ({ status: "not-run", why });

/** What a run that stopped early did not see, it has not proven. */
function cutShort({ orders, plan }: Figures, { halt, over }: LoadRun): Finding {
  const why = halt ?? (over ? undefined : "interrupted");
  return why && notRun(`${halts[why]}, after ${orders.sent} of ${plan.orders} orders.`);
}

function unproven(figures: Figures, run: LoadRun): Finding {
  return cutShort(figures, run) ?? (figures.orders.accepted === 0 ? notRun(`${halts.rejections}.`) : undefined);
}

function ourFault({ bottleneck }: Figures): Finding {
  if (!bottleneck) return undefined;
  return notRun(`gatecert itself was the bottleneck: ${bottleneck}. Lower --rate, or give it a core of its own.`);
}

function rate(figures: Figures, run: LoadRun): Finding {
  const { plan, orders, own, link, behindMs, throughput, latencyMs } = figures;
  const expected = `${plan.rate} orders accepted a second`;
  if (orders.rejected > 0) {
    const received = `${orders.rejected} of ${orders.sent} orders turned down, first by ${run.accounts.examples.rejected}`;
    const hint = "If the gateway does not know the PBU, the account or the security, give test data in a profile.";
    // A burst after a stall of our own may have run into a throttle.
    if (orders.accepted > 0) return ourFault(figures) ?? { expected, received };
    // A gateway need not know test data that we guessed.
    return run.security.declared ? { expected, received, hint } : notRun(`${received}. ${hint}`);
  }
  if (figures.bottleneck) return ourFault(figures);
  if (run.halt === "silence") return { expected, received: `${orders.accepted} in all, and then no answers` };

  const scheduleMs = (orders.sent * 1000) / plan.rate;
  const { replyMs } = run.environment.profile.timing;
  const [queued, slowest] = [behindMs - Math.max(100, scheduleMs / 100), (latencyMs?.max ?? 0) - replyMs];
  const excessMs = Math.max(queued, slowest);
  const excusedMs = Math.max(own.maxLagMs, own.stalledMs) + (link.resets > 0 ? link.recoveryMs : 0);
  if (queued > excusedMs) {
    return {
      expected,
      received: `${Math.round(throughput)} a second, and answers ${seconds(behindMs)} behind at the end`,
    };
  }
  if (slowest > excusedMs) {
    return { expected: `each answer within ${seconds(replyMs)}`, received: `one after ${seconds(latencyMs!.max)}` };
  }
  if (excessMs > 0) return notRun("Answers fell behind, but gatecert's own delays and resets could account for that.");
  if (orders.unanswered > 0) return cutShort(figures, run) ?? notRun("Not every order was answered.");
  const brief = scheduleMs < LEAST_SECONDS * 1000;
  return cutShort(figures, run) ?? (brief ? notRun(`It needs at least ${LEAST_SECONDS} s of orders.`) : undefined);
}

export const checks: readonly Check[] = [
  {
    id: "orders.load.rate",
    level: "must",
    wording: { en: "The gateway accepts orders at the rate asked for.", zh: "交易网关按指定速率接受申报。" },
    under: [],
    find: rate,
  },
  {
    id: "orders.load.none-lost",
    level: "must",
    wording: { en: "Under load, every order and cancel is answered.", zh: "负载下每笔申报和撤单均得到回报。" },
    under: ["order.answer"],
    find(figures, run) {
      const { sent, unanswered } = figures.orders;
      const [first] = run.accounts.waiting.keys();
      if (run.silent && first)
        return { expected: `an answer to each of ${sent} orders`, received: `none to ${unanswered}, first ${first}` };
      if (!run.silentOnCancels) return unproven(figures, run);
      const { cancelling } = run.accounts;
      const [cancel] = cancelling;
      return { expected: "an answer to each cancel", received: `none to ${cancelling.size}, first ${cancel}` };
    },
  },
  {
    id: "orders.load.answered-once",
    level: "must",
    wording: { en: "Under load, no order is answered twice.", zh: "负载下每笔申报只有一个结果。" },
    under: ["order.lifecycle", "duplicate.refuse"],
    find(figures, run) {
      const { answeredTwice } = figures.orders;
      if (answeredTwice === 0) return unproven(figures, run);
      const received = `${answeredTwice} more, first ${run.accounts.examples.answeredTwice}`;
      return { expected: "one answer to each order", received };
    },
  },
  {
    id: "reports.load.continuous",
    level: "must",
    wording: { en: "Under load, no report is skipped or repeated.", zh: "负载下执行报告不缺失、不重复。" },
    under: ["stream.index", "stream.replay"],
    find(figures, run) {
      const { missing, repeated } = figures.reports;
      if (missing + repeated === 0) return unproven(figures, run);
      return { expected: "every report once", received: `${missing} missing and ${repeated} repeated` };
    },
  },
  {
    id: "recovery.load.resume",
    level: "must",
    wording: {
      en: "After a reset under load, the gateway takes a new logon and resumes its streams.",
      zh: "负载下连接中断后，交易网关接受重新登录并续传执行报告。",
    },
    under: ["recovery.keep", "sync.end-index"],
    find(figures, run) {
      if (run.unrecovered) return { expected: "a new session, and the reports missed", received: run.unrecovered };
      if (figures.plan.dropEvery === undefined)
        return { status: "not-applicable", why: say("It needs --drop-every.", "需要指定 --drop-every。") };
      return unproven(figures, run);
    },
  },
  {
    id: "session.load.stays-up",
    level: "must",
    wording: { en: "Under load, the gateway keeps the session up.", zh: "负载下交易网关保持会话。" },
    under: [],
    find(figures, run) {
      const [received] = run.disconnects;
      // A gateway may throw out a reader that is too slow.
      return received ? (ourFault(figures) ?? { expected: "a session to the end", received }) : unproven(figures, run);
    },
  },
  {
    id: "orders.load.cleared",
    level: "should",
    wording: { en: "Every accepted order ends filled or cancelled.", zh: "已接受的订单最终全部成交或撤销。" },
    under: ["cancel.succeeds"],
    find(figures, run) {
      const [first] = run.accounts.resting.keys();
      if (!first) return unproven(figures, run);
      const received = `${figures.orders.resting} that may still be resting, first ${first}`;
      return { expected: "no order left in the book", received, hint: "Cancel them before others trade there." };
    },
  },
];

/** It answers for every rule that no other case does. */
export const otherRules: Check = {
  id: "session.load.rules",
  level: "must",
  wording: { en: "Under load, all traffic keeps the always-on rules.", zh: "负载下全部消息符合常开规则。" },
  under: [],
  find: unproven,
};
