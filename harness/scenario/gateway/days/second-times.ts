/** Steps in which a session, or a trading day, begins otherwise than the first did. */
import { say, verbatim } from "../../../base/wording.ts";
import { isReport, type Order } from "../../../protocols/message.ts";
import { isOlder } from "../../../protocols/protocol.ts";
import { step, type StepKind } from "../../days/steps.ts";
import type { Scope } from "./scope.ts";

const OWN = { security: 1 };
/** The usual one, both limits, one between, and two that are out of range, of which one is past a byte. */
const INTERVALS = [30, 5, 60, 17, 0, 300];
/** A trading day far from the clock would draw a warning. */
const MOST_DAYS = 4;

/** Later sessions, whatever starts them, log on in the same way until this step comes again. */
export function logon({ trader, runtime }: Scope): StepKind {
  const { findings } = trader.day;
  const { version, minimumVersion } = runtime.protocol.session;
  const least = findings.binds("logon.refuse-version") ? (minimumVersion?.least ?? version) : version;
  const older = [least, least.replace(/0$/, "1")].filter((other) => isOlder(other, version));
  return step({
    features: {
      interval: findings.binds("heartbeat.interval") ? INTERVALS : INTERVALS.slice(0, 1),
      version: [version, ...older],
    },
    async run({ interval, version: PrtclVersion }) {
      await trader.settle();
      await trader.logOut();
      trader.logon = { HeartBtInt: interval, PrtclVersion };
      await trader.recover();
    },
  });
}

/** Yesterday's ids are free, its orders are gone, and each stream starts again at 1. */
export function nextDay(scope: Scope): StepKind {
  const { trader, driven } = scope;
  let days = 0;
  return step({
    costly: true,
    features: { after: driven.has("closeDay") ? ["open", "close"] : ["open"] },
    when: () => days < MOST_DAYS,
    async run({ after }) {
      const [reused, left] = [scope.place(OWN, "buy", 3, -1), scope.place(OWN, "buy", 2, -1)];
      const cancel = trader.cancel(scope.place(OWN, "buy", 1, -2));
      await trader.settle();
      if (after === "close") await trader.setState("Close");
      const yesterday = trader.session.reply.TradeDate;
      days++;
      await trader.nextDay();
      checkLaterDate(scope, yesterday);

      const first = trader.send({ ...scope.limit(OWN, "buy", 1, -2), ClOrdID: reused.ClOrdID });
      await trader.settle();
      checkFirstReport(scope, first);
      trader.send(cancel);
      trader.cancel(left);
      scope.place(OWN, "sell", 2, 2);
      await trader.settle();
      trader.cancelAll();
    },
  });
}

function checkLaterDate({ trader }: Scope, yesterday: number | undefined): void {
  const { reply } = trader.session;
  if (!yesterday || (reply.TradeDate ?? 0) > yesterday) return;
  const expected = say(`a trading day after ${yesterday}`, `晚于 ${yesterday} 的交易日`);
  trader.fail({ requirement: "logon.trade-date", expected, field: "TradeDate", about: reply });
}

function checkFirstReport({ trader }: Scope, order: Order): void {
  const about = trader.day.orderTicket(order)?.outcome;
  if (!about || !isReport(about) || about.ReportIndex === 1n) return;
  trader.fail({ requirement: "stream.index", expected: verbatim("ReportIndex 1"), field: "ReportIndex", about });
}
