/** What may become of an order. Each fate is a list of moves before a disruption, and a list from then on. */
import { cites, type Protocol } from "../../../protocols/protocol.ts";
import type { OrderKind } from "./order-kinds.ts";

const rests = ({ type }: OrderKind): boolean => type?.remainder !== "cancelled";
const plain = ({ business, type }: OrderKind): boolean => business.trades !== "query" && !type;
const inBook = ({ business }: OrderKind): boolean => ["book", "quote"].includes(business.trades);
/** A request for a quote does not trade itself. */
const trades = ({ business }: OrderKind): boolean =>
  !["never", "query"].includes(business.trades) && business.negotiation !== "request";
const cancellable = (kind: OrderKind): boolean => rests(kind) && kind.securities.every((one) => one.cancellable);
const takes = ({ type }: OrderKind): boolean => type !== undefined && type.price !== "own-best";

/** Each move, with the kinds of order that it can befall. */
const MOVES = {
  accept: plain,
  reject: ({ business }) => business.trades !== "query",
  // By an Order Reject. On some protocols the message depends on the code.
  refuse: ({ business }) => business.trades !== "query",
  refuseBusiness: plain,
  fill: (kind) => inBook(kind) && rests(kind),
  fillRest: (kind) => trades(kind) && rests(kind),

  // An order that is not a plain limit order is acknowledged with what it has traded on entry.
  // No document says how a limit order that is killed is told, unless by a report of its own.
  enterUntraded: ({ type }, { trading }) =>
    type !== undefined && (type.price !== "limit" || trading.reportsAutoCancel === true),
  enterInPart: (kind) => takes(kind) && !kind.type?.whole,
  enterInFull: takes,
  enterAndLapse: (kind, protocol) => kind.type !== undefined && rests(kind) && cites(protocol, "market.own-best"),

  // The OMS makes these three.
  askCancel: cancellable,
  askCancelEarly: (kind) => cancellable(kind) && kind.business.trades === "book",
  askSecondCancel: (kind) => cancellable(kind) && kind.business.trades === "book",
  cancel: cancellable,
  rejectCancel: cancellable,
  refuseCancel: (kind) => cancellable(kind) && inBook(kind),

  reply: ({ business }) => business.trades === "query",
  failReply: ({ business }) => business.trades === "query",
} satisfies Record<string, (kind: OrderKind, protocol: Protocol) => boolean>;

export type Move = keyof typeof MOVES;
export type Fate = readonly [before: readonly Move[], after: readonly Move[]];

/** An Order Reject is never replayed, so it comes before the disruption. The names are in saved days, and so frozen. */
const FATES: Readonly<Record<string, Fate>> = {
  rests: [["accept", "fill"], ["fill"]],
  accepted: [["accept"], []],
  "accepted-late": [[], ["accept"]],
  "filled-late": [[], ["accept", "fillRest"]],
  "filled-in-equal-parts": [
    ["accept", "fill"],
    ["fill", "fill", "fillRest"],
  ],
  filled: [["accept", "fill", "fillRest"], []],
  rejected: [["reject"], []],
  "rejected-late": [[], ["reject"]],
  refused: [["refuse"], []],
  "refused-for-its-business": [["refuseBusiness"], []],

  cancelled: [["accept", "fill", "askCancel", "cancel"], []],
  "cancelled-late": [["accept", "askCancel"], ["cancel"]],
  "cancelled-afterwards": [
    ["accept", "fill"],
    ["askCancel", "cancel"],
  ],
  "cancelled-before-its-answer": [["askCancelEarly"], ["accept", "askCancel", "cancel"]],
  "cancelled-twice": [
    ["accept", "askCancel", "askSecondCancel"],
    ["cancel", "rejectCancel"],
  ],
  "trade-crosses-cancel": [
    ["accept", "askCancel"],
    ["fill", "cancel"],
  ],
  "fill-beats-cancel": [
    ["accept", "fill", "askCancel"],
    ["fillRest", "rejectCancel"],
  ],
  "cancel-rejected": [
    ["accept", "askCancel"],
    ["rejectCancel", "askCancel", "cancel"],
  ],
  "cancel-refused": [
    ["accept", "askCancel", "refuseCancel"],
    ["fill", "askCancel", "cancel"],
  ],

  untraded: [[], ["enterUntraded"]],
  "traded-in-part": [["enterInPart"], []],
  "traded-in-part-late": [[], ["enterInPart"]],
  "traded-in-full": [[], ["enterInFull"]],
  lapsed: [[], ["enterAndLapse"]],
  "converted-and-filled": [["enterUntraded"], ["fill", "fillRest"]],
  "converted-and-cancelled": [
    ["enterInPart", "askCancel"],
    ["fill", "cancel"],
  ],

  answered: [["reply"], []],
  failed: [["failReply"], []],
};

/** The fates that an order of this kind can have. */
export function fatesOf(protocol: Protocol, kind: OrderKind, canCancel: boolean): Map<string, Fate> {
  const possible = (move: Move): boolean => MOVES[move](kind, protocol) && (canCancel || isExchangeMove(move));
  return new Map(Object.entries(FATES).filter(([, fate]) => fate.flat().every(possible)));
}

export function isExchangeMove(move: Move): move is Exclude<Move, `ask${string}`> {
  return !move.startsWith("ask");
}

/** Whether the disruption finds a request of it unanswered. */
export function leavesUnanswered([before]: Fate): boolean {
  const last = before.at(-1);
  return last === undefined || !isExchangeMove(last);
}
