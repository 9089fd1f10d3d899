/** The cases of a load run: what each asks of the figures. */
import { phrase, say, type Wording } from "../base/wording.ts";
import type { Level } from "../rules/breach.ts";
import type { RequirementId } from "../catalogue/index.ts";
import { seconds, type Evidence } from "../rules/rule.ts";
import type { Figures } from "./figures.ts";
import type { Halt, LoadRun } from "./run.ts";

/** Undefined if the gateway did as required. */
export type Finding =
  | (Evidence & { readonly received: Wording })
  | { readonly status: "not-run" | "not-applicable"; readonly why: Wording }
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

const halts: Readonly<Record<Halt, Wording>> = {
  interrupted: say("The run was interrupted", "测试被中断"),
  silence: say("Answers stopped coming", "回报停止"),
  behind: say("Answers were still owed after a minute's wait", "等待一分钟后仍有回报未到"),
  rejections: say("The gateway accepted no order", "交易网关未接受任何订单"),
  link: say("The link could not be kept up", "连接无法保持"),
};

const notRun = (why: Wording): Finding => ({ status: "not-run", why });

/** What a run that stopped early did not see, it has not proven. */
function cutShort({ orders, plan }: Figures, { halt, over }: LoadRun): Finding {
  const why = halt ?? (over ? undefined : "interrupted");
  return (
    why &&
    notRun(
      phrase(
        "{0}, after {1} of {2} orders.",
        "{0}，此时已发送 {1} 笔订单（计划 {2} 笔）。",
        halts[why],
        orders.sent,
        plan.orders,
      ),
    )
  );
}

function unproven(figures: Figures, run: LoadRun): Finding {
  return (
    cutShort(figures, run) ??
    (figures.orders.accepted === 0 ? notRun(phrase("{0}.", "{0}。", halts.rejections)) : undefined)
  );
}

function ourFault({ bottleneck, bottleneckZh = "" }: Figures): Finding {
  if (!bottleneck) return undefined;
  return notRun(
    phrase(
      "gatecert itself was the bottleneck: {0}. Lower --rate, or give it a core of its own.",
      "瓶颈在 gatecert 自身：{0}。请降低 --rate，或让它独占一个 CPU 核。",
      say(bottleneck, bottleneckZh),
    ),
  );
}

function rate(figures: Figures, run: LoadRun): Finding {
  const { plan, orders, own, link, behindMs, throughput, latencyMs } = figures;
  const expected = say(`${plan.rate} orders accepted a second`, `每秒接受 ${plan.rate} 笔订单`);
  if (orders.rejected > 0) {
    const received = phrase(
      "{0} of {1} orders turned down, first by {2}",
      "{1} 笔订单中有 {0} 笔被拒绝，首条为 {2}",
      orders.rejected,
      orders.sent,
      run.accounts.examples.rejected ?? "",
    );
    const hint = say(
      "If the gateway does not know the PBU, the account or the security, give test data in a profile.",
      "若交易网关不识别该 PBU、账户或证券，请在配置文件中提供测试数据。",
    );
    // A burst after a stall of our own may have run into a throttle.
    if (orders.accepted > 0) return ourFault(figures) ?? { expected, received };
    // A gateway need not know test data that we guessed.
    return run.security.declared
      ? { expected, received, hint }
      : notRun(phrase("{0}. {1}", "{0}。{1}", received, hint));
  }
  if (figures.bottleneck) return ourFault(figures);
  if (run.halt === "silence")
    return {
      expected,
      received: say(`${orders.accepted} in all, and then no answers`, `共 ${orders.accepted} 笔，此后再无回报`),
    };

  const scheduleMs = (orders.sent * 1000) / plan.rate;
  const { replyMs } = run.environment.profile.timing;
  const [queued, slowest] = [behindMs - Math.max(100, scheduleMs / 100), (latencyMs?.max ?? 0) - replyMs];
  const excessMs = Math.max(queued, slowest);
  const excusedMs = Math.max(own.maxLagMs, own.stalledMs) + (link.resets > 0 ? link.recoveryMs : 0);
  if (queued > excusedMs) {
    return {
      expected,
      received: say(
        `${Math.round(throughput)} a second, and answers ${seconds(behindMs)} behind at the end`,
        `每秒 ${Math.round(throughput)} 笔，结束时回报滞后 ${seconds(behindMs)}`,
      ),
    };
  }
  if (slowest > excusedMs) {
    return {
      expected: say(`each answer within ${seconds(replyMs)}`, `每条回报在 ${seconds(replyMs)} 内到达`),
      received: say(`one after ${seconds(latencyMs!.max)}`, `有一条在 ${seconds(latencyMs!.max)} 后才到达`),
    };
  }
  if (excessMs > 0)
    return notRun(
      say(
        "Answers fell behind, but gatecert's own delays and resets could account for that.",
        "回报滞后，但也可能是 gatecert 自身的延迟和连接重置所致。",
      ),
    );
  if (orders.unanswered > 0)
    return cutShort(figures, run) ?? notRun(say("Not every order was answered.", "有订单未得到回报。"));
  const brief = scheduleMs < LEAST_SECONDS * 1000;
  return (
    cutShort(figures, run) ??
    (brief
      ? notRun(say(`It needs at least ${LEAST_SECONDS} s of orders.`, `需要持续申报至少 ${LEAST_SECONDS} 秒。`))
      : undefined)
  );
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
        return {
          expected: say(`an answer to each of ${sent} orders`, `${sent} 笔订单均得到回报`),
          received: say(`none to ${unanswered}, first ${first}`, `${unanswered} 笔没有回报，首笔为 ${first}`),
        };
      if (!run.silentOnCancels) return unproven(figures, run);
      const { cancelling } = run.accounts;
      const [cancel] = cancelling;
      return {
        expected: say("an answer to each cancel", "每笔撤单均得到回报"),
        received: say(`none to ${cancelling.size}, first ${cancel}`, `${cancelling.size} 笔没有回报，首笔为 ${cancel}`),
      };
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
      const received = phrase(
        "{0} more, first {1}",
        "多出 {0} 条，首条为 {1}",
        answeredTwice,
        run.accounts.examples.answeredTwice ?? "",
      );
      return { expected: say("one answer to each order", "每笔订单只有一个结果"), received };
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
      return {
        expected: say("every report once", "每条回报恰好推送一次"),
        received: say(`${missing} missing and ${repeated} repeated`, `缺失 ${missing} 条，重复 ${repeated} 条`),
      };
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
      if (run.unrecovered)
        return {
          expected: say("a new session, and the reports missed", "建立新会话，并补推遗漏的回报"),
          received: run.unrecovered,
        };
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
      return received
        ? (ourFault(figures) ?? { expected: say("a session to the end", "会话保持到测试结束"), received })
        : unproven(figures, run);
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
      const received = say(
        `${figures.orders.resting} that may still be resting, first ${first}`,
        `${figures.orders.resting} 笔可能仍在挂单，首笔为 ${first}`,
      );
      return {
        expected: say("no order left in the book", "订单簿中不留订单"),
        received,
        hint: say("Cancel them before others trade there.", "请在他人交易之前撤销这些订单。"),
      };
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
