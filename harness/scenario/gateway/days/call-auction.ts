/**
 * Orders that cross in a call auction. No driver promises to end one with a match, so any trades will do,
 * so long as both sides are told of each.
 */
import { say } from "../../../base/wording.ts";
import type { OrderTicket } from "../../../model/gateway/ticket.ts";
import { BUY } from "../../../protocols/message.ts";
import { step, type StepKind } from "../../days/steps.ts";
import { a } from "../../expectations.ts";
import { across, sides, type Scope } from "./scope.ts";
import type { Trader } from "./trader.ts";

const OWN = { security: 1 };
type Entry = readonly [lots: number, ticks: number];

// prettier-ignore
const books: Readonly<Record<string, readonly [own: readonly Entry[], theirs: readonly Entry[]]>> = {
  "one-pair":    [[[2, 0]], [[2, 0]]],
  "left-over":   [[[5, 1]], [[1, 0], [2, 1]]],
  "many-prices": [[[1, 3], [2, 1], [2, -2]], [[2, 2], [2, 0], [1, -4]]],
};

export function callAuction(scope: Scope): StepKind {
  const { trader } = scope;
  let possible = true;
  return step({
    costly: true,
    features: { book: Object.keys(books), side: sides },
    when: () => possible,
    async run({ book: name, side }) {
      const [own = [], theirs = []] = books[name] ?? [];
      const book = trader.day.book(scope.books[0].id);
      trader.cancelAll();
      await trader.settle();
      possible = await open(trader);
      if (!possible) return trader.setState("Open");

      book.quiet = false;
      const orders = [
        ...own.map(([lots, ticks]) => scope.limit(OWN, side, lots, ticks)),
        ...theirs.map(([lots, ticks]) => scope.limit(OWN, across(side), lots, ticks)),
      ];
      for (const order of orders) trader.send(order, "likely");
      await trader.settle();
      await trader.setState("Break");
      await trader.setState("Open");
      // The answer to each cancel says that its order has no more trades to come.
      trader.cancelAll();
      await trader.settle();
      book.quiet = true;
      const tickets = orders.flatMap((order) => trader.day.orderTicket(order) ?? []);
      checkBothSides(trader, tickets);
    },
  });
}

/** It is opened from a break, so that the platform's state shows when it has begun. */
async function open(trader: Trader): Promise<boolean> {
  await trader.setState("Break");
  if (!(await trader.context.driver.attempt("openCallAuction", {}))) return false;
  if (!(await trader.session.poll(a("platformState", undefined, ({ State }) => State === "Open")))) return false;
  trader.day.state = "Open";
  return true;
}

function checkBothSides(trader: Trader, orders: readonly OrderTicket[]): void {
  const total = (buys: boolean): string => {
    const ofSide = orders.filter(({ request }) => (request.Side === BUY) === buys);
    return trader.day.findings.quantity(ofSide.reduce((sum, { traded }) => sum + traded, 0n));
  };
  const [bought, sold] = [total(true), total(false)];
  if (bought === sold) return;
  trader.fail({
    requirement: "trade.priority",
    expected: say("as much sold as bought, in a call auction of our own orders", "集合竞价中买卖双方的成交数量相等"),
    received: say(`${bought} bought and ${sold} sold`, `买方成交 ${bought}，卖方成交 ${sold}`),
  });
}
