/** Steps in which a request meets what an earlier one left: its id is used again, nearly used, or cancelled. */
import type { Standing } from "../../../model/gateway/ticket.ts";
import type { Cancel, Order } from "../../../protocols/message.ts";
import { cites } from "../../../protocols/protocol.ts";
import { step, type StepKind, type StepKinds } from "../../days/steps.ts";
import { NO_SECURITY } from "../trading-session.ts";
import { sendInvalid, standingOfCopy } from "./doubtful.ts";
import { edge, placeAs } from "./matching.ts";
import { across, sides, type Scope, type Side, type Whose } from "./scope.ts";

/** Brings a request to one state. `order` has yet to be sent, and is the best of its side. */
export type History = (order: Order, whose: Whose) => Promise<Order | Cancel> | Order | Cancel;

function available<T>(entries: Readonly<Record<string, T | false | undefined>>): Map<string, T> {
  return new Map(Object.entries(entries).flatMap(([name, value]) => (value ? [[name, value] as const] : [])));
}

export function historiesOf(scope: Scope): Map<string, History> {
  const { trader, runtime } = scope;
  const place = (order: Order): Order => trader.send(order, scope.standingOf(order));
  const traded =
    (lots: number): History =>
    async (order, whose) => {
      await scope.trade(whose, place(order), lots);
      return order;
    };
  const { checks, businesses } = runtime.protocol.trading;
  const plain = checks.filter(
    ({ business, credit }) => !business && !credit && scope.books[0].business === businesses[0],
  );
  const flaw =
    plain.find(({ field }) => field === "Price") ?? plain.find(({ requirement }) => requirement === "order.type");
  const lapsing = scope.marketTypes.find(({ remainder }) => remainder === "cancelled");

  return available<History>({
    resting: place,
    "partly-filled": scope.fills(1) && traded(1),
    filled: scope.fills(1) && traded(3),
    cancelled(order) {
      trader.cancel(place(order));
      return order;
    },
    cancel: (order) => trader.cancel(place(order)),
    async "failed-cancel"(order) {
      const cancel = trader.cancel(order);
      await trader.settle();
      return cancel;
    },
    async unlisted(order) {
      const unlisted = trader.send({ ...order, SecurityID: NO_SECURITY }, "doubtful");
      await trader.settle();
      return unlisted;
    },
    rejected: flaw && ((order) => sendInvalid(scope, { ...order, ...termsOfBook(scope), ...flaw.counterexample })),
    lapsed:
      lapsing &&
      (async (order) => {
        const market = placeAs(scope, lapsing, { ...order, ...termsOfBook(scope) });
        await trader.settle();
        return market;
      }),
  });
}

/** The first security's, for what only the first business has. */
function termsOfBook(scope: Scope): Omit<Order, "ClOrdID" | "UserInfo" | "Side"> {
  const { ClOrdID, UserInfo, Side, ...terms } = scope.limit({ security: 1 }, "buy", 3, 0);
  return { CreditTag: undefined, ...terms };
}

/** Meets an earlier request. `order` is that request, or the order that it tried to cancel. */
type Meeting = (earlier: Order | Cancel, order: Order, side: Side, whose: Whose) => void;

function meetingsOf(scope: Scope): Map<string, Meeting> {
  const { trader, runtime, others } = scope;
  const { protocol, profile } = runtime;
  const { findings } = trader.day;
  const otherPbu = scope.parties.has("other-pbu") && profile.otherPbu;
  const send = (order: Order): Order => trader.send(order, scope.standingOf(order));
  const under = ({ BizPbu, ClOrdID }: Order | Cancel, order: Order): Order => send({ ...order, BizPbu, ClOrdID });
  const nextBook = ({ security }: Whose): Whose => ({ security: (security % scope.books.length) + 1 });
  const otherBusiness = others[0] ?? scope.books.find(({ business }) => business !== scope.books[0].business);
  const otherAccount = [...scope.parties.keys()].find((party) => scope.parties.get(party)?.Account);
  const swapPbu = ({ BizPbu }: Order | Cancel): string =>
    BizPbu === otherPbu ? trader.session.order().BizPbu : otherPbu || BizPbu;
  /** An order whose key is all but the same lives, and dies, by itself. */
  const twin = (rename: (earlier: Order | Cancel) => Partial<Pick<Order, "BizPbu" | "ClOrdID">>): Meeting => {
    return (earlier, _, side, whose) => {
      const key = { ...earlier, ...rename(earlier) };
      trader.cancel(under(key, scope.limit(whose, side, 2, -1)));
    };
  };
  const wrongCancel = (changes: (order: Order, whose: Whose) => Partial<Cancel>): Meeting => {
    return (_, order, __, whose) => trader.send({ ...trader.session.cancelOf(order), ...changes(order, whose) });
  };
  const respelt = (change: (id: string) => string): Meeting => twin(({ ClOrdID }) => ({ ClOrdID: change(ClOrdID) }));

  return available<Meeting>({
    "same-again": (earlier) => trader.send(earlier, earlier.kind === "order" ? standingAgain(scope, earlier) : "valid"),
    "id-on-other-side": (earlier, _, side, whose) => under(earlier, scope.limit(whose, across(side), 1, 0)),
    "id-with-other-terms": (earlier, _, side, whose) => under(earlier, scope.limit(whose, side, 5, 1)),
    "id-in-other-security":
      scope.books.length > 1 &&
      ((earlier, _, side, whose) => under(earlier, scope.limit(nextBook(whose), side, 1, -2))),
    "id-of-other-account":
      otherAccount !== undefined &&
      ((earlier, _, side) => under(earlier, scope.limit({ security: 1, party: otherAccount }, side, 1, -2))),
    "id-in-other-business": otherBusiness && ((earlier) => under(earlier, scope.requestFor(otherBusiness))),
    "id-on-a-cancel"({ BizPbu, ClOrdID }, _, side, whose) {
      const bystander = send({ ...scope.limit(whose, side, 1, -3), BizPbu });
      trader.send(trader.session.cancelOf(bystander, { ClOrdID }));
    },
    "id-under-other-pbu": Boolean(otherPbu) && twin((earlier) => ({ BizPbu: swapPbu(earlier) })),
    "id-but-first-character": respelt((id) => `X${id.slice(1)}`),
    "id-but-middle-character": respelt((id) => `${id.slice(0, MARK_AT)}Z${id.slice(MARK_AT + 1)}`),
    "id-transposed": respelt((id) => id.slice(0, MARK_AT) + id.charAt(MARK_AT + 1) + MARK + id.slice(MARK_AT + 2)),
    "id-in-lower-case": cites(protocol, "field.characters") && respelt((id) => id.toLowerCase()),
    cancel: wrongCancel(() => ({})),
    "cancel-by-other-pbu": Boolean(otherPbu) && wrongCancel((order) => ({ BizPbu: swapPbu(order) })),
    "cancel-of-similar-id": wrongCancel(({ ClOrdID }) => ({ OrigClOrdID: `W${ClOrdID.slice(1)}` })),
    "cancel-of-its-id": (earlier, order) =>
      trader.send(trader.session.cancelOf(order, { OrigClOrdID: earlier.ClOrdID })),
    "cancel-in-other-security":
      findings.binds("cancel.repeat") &&
      scope.books.length > 1 &&
      wrongCancel((_, whose) => ({ SecurityID: scope.book(nextBook(whose).security).id })),
    "cancel-in-other-business":
      findings.binds("cancel.repeat") && otherBusiness && wrongCancel(() => ({ BizID: otherBusiness.business.id })),
    // This one passes the pre-checks, and so reaches the order, even where only one book is traded.
    "cancel-in-other-business-and-security":
      findings.binds("cancel.repeat") &&
      otherBusiness &&
      wrongCancel(() => ({ BizID: otherBusiness.business.id, SecurityID: otherBusiness.id })),
  });
}

/** An order that was wrong, or was a market order, may be turned down for that the second time too. */
export function standingAgain(scope: Scope, order: Order): Standing {
  return scope.trader.day.orderTicket(order)?.plain ? scope.standingOf(order) : "doubtful";
}

/** A letter at a place where the ids of a run have 0, so that ids made from this one are new too. */
const [MARK, MARK_AT] = ["Y", 5];

function marked(order: Order): Order {
  return { ...order, ClOrdID: order.ClOrdID.slice(0, MARK_AT) + MARK + order.ClOrdID.slice(MARK_AT + 1) };
}

function again(scope: Scope): StepKind {
  const [histories, meetings] = [historiesOf(scope), meetingsOf(scope)];
  return step({
    weight: 6,
    features: {
      earlier: [...histories.keys()],
      then: [...meetings.keys()],
      side: sides,
      security: scope.securities,
      party: [...scope.parties.keys()].slice(0, 4),
      answered: [true, false],
    },
    allows: (whose) => scope.fits(whose),
    async run({ earlier: history, then, side, answered, ...whose }) {
      const { trader } = scope;
      const order = marked(scope.limit(whose, side, 3, 0));
      const earlier = (await histories.get(history)?.(order, whose)) ?? order;
      // Until it is answered, a request that may be refused leaves it open whether its id is used.
      if (answered || scope.standingOf(order) !== "valid") await trader.settle();
      const subject = earlier.kind === "order" ? earlier : order;
      meetings.get(then)?.(earlier, subject, side, whose);

      // The order is still what it was: it trades, and is cancelled, only if it was resting.
      if (scope.crosses(whose.security)) scope.place({ security: whose.security }, across(side), 1, 0);
      trader.cancel(subject);
      await trader.settle();
      trader.cancelAll();
    },
  });
}

/** An order of a business with no book goes through its whole life. */
function business(scope: Scope): StepKind {
  const securities = new Map(scope.others.map((security) => [security.business.name, security]));
  return step({
    features: {
      name: [...securities.keys()],
      party: [...scope.parties.keys()].filter((party) => !scope.parties.get(party)?.Account),
    },
    async run({ name, party }) {
      const { trader } = scope;
      const security = securities.get(name) ?? scope.books[0];
      const order = trader.send(scope.requestFor(security, scope.parties.get(party)));
      await trader.settle();
      trader.send(order, standingOfCopy(scope, order));
      await trader.settle();
      const sure = security.declared || security.business.cancellable !== "some";
      if (!sure || !(security.cancellable || trader.day.findings.binds("cancel.unsupported"))) return;
      trader.cancel(order);
      trader.cancel(order);
      await trader.keepUp();
    },
  });
}

export function requestSteps(scope: Scope): StepKinds {
  // Where orders cross, the days of matching have the edge values.
  return {
    again: again(scope),
    ...(scope.others.length > 0 && { business: business(scope) }),
    ...(!scope.crosses(1) && { edge: edge(scope) }),
  };
}
