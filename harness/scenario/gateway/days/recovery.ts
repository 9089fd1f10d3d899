/** Steps in which a session, a frame or a platform is disturbed, and every order must come through as it was. */
import type { Standing } from "../../../model/gateway/ticket.ts";
import type { Cancel, Order } from "../../../protocols/message.ts";
import { step, type StepKind, type StepKinds } from "../../days/steps.ts";
import { eventsOf } from "./driven-events.ts";
import type { Load } from "./events.ts";
import { OtherBusinesses } from "./other-businesses.ts";
import { historiesOf, standingAgain } from "./requests.ts";
import { across, REACH, sides, type Scope } from "./scope.ts";
import { logon, nextDay } from "./second-times.ts";

/** What an event finds on the gateway. Those that trade come first, so that each meets its own counterparty. */
const LEFT_BEFORE = ["filled", "cancelled", "cancel", "partly-filled", "resting"];

function disturb(scope: Scope): StepKind {
  const { trader } = scope;
  const [events, histories] = [eventsOf(scope), historiesOf(scope)];
  const withStanding = (request: Order | Cancel): [Order | Cancel, Standing] => [
    request,
    request.kind === "order" ? scope.standingOf(request) : "valid",
  ];
  const businesses = new OtherBusinesses(scope);
  let oldest: Order | undefined;

  return step({
    weight: 3,
    features: {
      event: [...events.keys()],
      side: sides,
      security: scope.securities.slice(0, 2),
      party: [...scope.parties.keys()].filter((party) => !scope.parties.get(party)?.Account),
      with: businesses.any ? ["book", "other-businesses"] : ["book"],
    },
    async run({ event, side, with: company, ...whose }) {
      const { security } = whose;
      const [doomed, behind] = [scope.place(whose, side, 2, -1), scope.place(whose, side, 2, -2)];
      const earlier: (Order | Cancel)[] = [];
      for (const name of LEFT_BEFORE) {
        const request = await histories.get(name)?.(scope.limit(whose, side, 3, 0), whose);
        if (request) earlier.push(request);
      }
      await trader.settle();
      oldest ??= doomed;

      // A new order, a trade, a cancel that crosses it, cancels of an old and a new order, and a duplicate.
      const joining = scope.limit(whose, side, 2, 0);
      const crossing = scope.crosses(security) ? [scope.limit({ security }, across(side), 3, 0)] : [];
      const brief = scope.limit(whose, side, 1, -3);
      const cancels = [...crossing, doomed, brief].map((order) => trader.session.cancelOf(order));
      const duplicates = trader.day.orderTicket(behind) ? [behind] : [];
      const others = company === "book" ? [] : await businesses.next(behind);
      const load: Load = {
        requests: [joining, ...crossing, brief, ...others, ...cancels, ...duplicates].map(withStanding),
        fill: () => scope.driverFill(behind, scope.book(security).lot),
      };
      await events.get(event)?.(trader, load);
      await trader.settle();

      // Every id is still used, and every order is where it was in the queue.
      for (const request of [oldest, ...earlier, joining, ...cancels]) {
        trader.send(request, request.kind === "order" ? standingAgain(scope, request) : "valid");
      }
      if (scope.crosses(security)) scope.place({ security }, across(side), 3, 0);
      for (const order of [...earlier, joining, behind]) if (order.kind === "order") trader.cancel(order);
      businesses.repeatAndCancel(others);
      // Elsewhere a refusal need not name the business that it does not know.
      if (!scope.runtime.protocol.trading.refusesInReports) trader.send(trader.session.probe());
      await trader.keepUp();
    },
  });
}

/** Bytes from the start of a frame, or from its end: in and around each header and checksum that the protocols have. */
const CUTS = [40, 1, 3, 4, 8, 12, 15, 16, 17, -8, -5, -4, -3, -2, -1];
const CUTS_BEFORE_A_CLOSE = [40, 8, -4, -1];

function split(scope: Scope): StepKind {
  const { trader } = scope;
  return step({
    features: { at: CUTS, then: ["rest", "close"] },
    allows: ({ at, then }) => then === "rest" || CUTS_BEFORE_A_CLOSE.includes(at),
    async run({ at, then }) {
      const order = scope.limit({ security: 1 }, "buy", 1, -4);
      for (const request of [order, trader.session.cancelOf(order)]) {
        // The answer to the whole frame in front shows that the gateway has read the part behind it.
        const leader = scope.place({ security: 1 }, "sell", 1, -4);
        trader.cancel(leader);
        const sendRest = trader.session.sendPart(request, at);
        await trader.settle();
        if (then === "rest") {
          trader.announce(request);
          sendRest();
        } else {
          trader.drop("fin");
          await trader.recover();
          trader.send(request);
        }
      }
      await trader.keepUp();
    },
  });
}

/** An order of a subscribed PBU, which may meet one of ours. It cannot be cancelled, so it is priced out of the way. */
function elsewhere(scope: Scope, Pbu: string): StepKind {
  const { trader } = scope;
  return step({
    features: { while: ["here", "away"], meets: [false, true] },
    async run({ while: where, meets }) {
      trader.cancelAll();
      await trader.settle();
      const theirs = { ...scope.limit({ security: 1 }, "buy", 1, 1 - REACH), BizPbu: Pbu };
      const book = trader.day.book(theirs.SecurityID);
      const quiet = book.quiet;
      book.quiet = false;
      if (meets && quiet) scope.place({ security: 1 }, "sell", 1, REACH - 1);
      await trader.settle();
      if (where === "away") await trader.logOut();
      const { kind, ...order } = theirs;
      trader.day.placedElsewhere(theirs, Pbu);
      await trader.context.driver.call("placeElsewhere", { Pbu, order });
      if (where === "away") await trader.recover();
      await trader.settle();
      trader.cancelAll();
      await trader.settle();
      book.quiet = quiet;
    },
  });
}

export function recoverySteps(scope: Scope): StepKinds {
  const { profile, setting } = scope.runtime;
  const [Pbu] = profile.capabilities.subscriptions ?? [];
  const announced = scope.trader.session.streams.some((stream) => stream.Pbu === Pbu);
  const subscribed = Pbu && announced && scope.driven.has("placeElsewhere") && !setting.target.shared;
  return {
    disturb: disturb(scope),
    split: split(scope),
    logon: logon(scope),
    ...(subscribed && { elsewhere: elsewhere(scope, Pbu) }),
    // It cannot be undone.
    ...(scope.driven.has("nextDay") && !setting.target.shared && { "next-day": nextDay(scope) }),
  };
}
