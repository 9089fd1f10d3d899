/** Steps in which a two-sided quote meets what the last one left, and plain orders meet both. */
import type { Order } from "../../../protocols/message.ts";
import type { Security } from "../../../protocols/profile.ts";
import { quoteAround } from "../../../protocols/requests.ts";
import { step, type StepKind } from "../../days/steps.ts";
import { sendInvalid, standingOfCopy } from "./doubtful.ts";
import { across, REACH, sides, type Scope, type Side } from "./scope.ts";

const SIZES = { buy: "BidSize", sell: "OfferSize" } as const;
const OWN = { security: 1 };
const [LOTS, TICKS] = [3, 2];

export function quoteOf(scope: Scope, quoted: Security, lots: number, ticks: number): Order {
  return scope.requestFor(quoted, quoteAround(scope.books[0], BigInt(lots), BigInt(ticks)));
}

export function requote(scope: Scope, quoted: Security): StepKind {
  const { trader } = scope;
  const quote = (lots: number, ticks: number): Order => trader.send(quoteOf(scope, quoted, lots, ticks));
  const quoteOnly = (side: Side): Order => trader.send({ ...quoteOf(scope, quoted, 2, 3), [SIZES[across(side)]]: 0n });
  const cancelOnly = (first: Order, side: Side): unknown =>
    trader.send(trader.session.cancelOf(first, { [SIZES[side]]: 0n, [SIZES[across(side)]]: 1n }));
  const hit = (side: Side, lots: number): Order => scope.place(OWN, across(side), lots, TICKS);

  type Action = (first: Order, side: Side) => unknown;
  const fates: Readonly<Record<string, Action>> = {
    resting: () => undefined,
    "partly-filled": (_, side) => hit(side, 1),
    filled: (_, side) => hit(side, LOTS),
    "both-partly-filled": (_, side) => [hit(side, 1), hit(across(side), 2)],
    "side-cancelled": cancelOnly,
    cancelled: (first) => trader.cancel(first),
  };
  const sequels: Readonly<Record<string, Action>> = {
    replace: () => quote(2, 3),
    "replace-side": (_, side) => quoteOnly(side),
    "replace-other-side": (_, side) => quoteOnly(across(side)),
    "replace-and-cross": (_, side) => [scope.place(OWN, across(side), 2, 1), quote(LOTS, 1)],
    refused: () => sendInvalid(scope, { ...quoteOf(scope, quoted, 2, 3), BidPositionEffect: "" }),
    "cancel-side": cancelOnly,
    "cancel-other-side": (first, side) => cancelOnly(first, across(side)),
    cancel: (first) => trader.cancel(first),
    "same-again": (first) => trader.send(first, standingOfCopy(scope, first)),
  };

  return step({
    features: { earlier: Object.keys(fates), then: Object.keys(sequels), side: sides },
    async run({ earlier, then, side }) {
      trader.cancelAll();
      const first = quote(LOTS, TICKS);
      await trader.settle();
      fates[earlier]?.(first, side);
      await sequels[then]?.(first, side);

      // A plain order joins each side behind the first quote, and another shows what is ahead of it.
      for (const each of sides) scope.place(OWN, each, 1, -TICKS);
      for (const each of sides) {
        trader.cancel(scope.place(OWN, across(each), 2, REACH));
      }
      await trader.settle();
      trader.cancelAll();
      await trader.settle();
    },
  });
}
