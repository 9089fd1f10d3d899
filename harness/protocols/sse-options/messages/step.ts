/** What the STEP structures share: their types (4.1.1), their common rows, and their place in an envelope. */
import { counter, group, named, oneOf } from "../../../wire/fields.ts";
import type { DecimalField, GroupField, IntegerField, Layout } from "../../../wire/schema.ts";
import type { RecordField, Schema, TextField } from "../../../wire/schema.ts";
import * as words from "../../../wire/tag-value/fields.ts";
import { businesses, StepTextLength } from "./envelopes.ts";

const { N, required } = words;

/** CX: any printable ASCII. */
export const C = (width: number): TextField => words.C(width, "ascii");

/** NX(Y), where X counts the point. */
export const decimal = (length: number, places: number): DecimalField => N(length - 1, places);

export const price = decimal(11, 4);
export const time: TextField = { ...C(12), format: "HH:MM:SS.sss" };
export const ownerType = oneOf(N(3), {
  1: "individual",
  101: "exchange",
  102: "broker",
  103: "institution",
  104: "proprietary",
  105: "liquidity provider",
});
export const side = oneOf(C(1), { 1: "buy", 2: "sell" });
export const combinationSide = oneOf(C(1), { B: "combine", C: "split" });
export const lockSide = oneOf(C(1), { Z: "lock", Y: "unlock" });
export const positionEffect = oneOf(C(1), { C: "close", O: "open" });
export const ordType = oneOf(C(1), { 1: "market", 2: "limit", K: "market to limit" });
export const timeInForce = oneOf(C(1), { "": "default", 0: "GFD", 3: "IOC", 4: "FOK" });
export const covered = oneOf(C(1), { "": "uncovered", 1: "covered" });
export const exerciseMethod = oneOf(C(1), { Z: "default on assignment", R: "return" });

/** A count that is always 2. */
export const two = (field: IntegerField): IntegerField => ({ ...field, min: 2n, max: 2n });

export const combinationLegs = group(counter("NoLegs", { ...N(2), min: 1n, max: 4n }), {
  LegSecurityID: required(602, C(8)),
  LegSide: required(624, oneOf(C(1), { L: "long", S: "short" })),
  CoveredOrUncovered: required(203, covered),
  LegOrderQty: required(685, N(10)),
});

export const exerciseLegs = group(counter("NoLegs", two(N(2))), {
  LegSecurityID: required(602, C(8)),
  LegOrderQty: required(685, N(10)),
});

/** The rows that a quote, its cancel and both their responses have, in this order. */
export const quote = {
  QuoteMsgID: required(1166, C(10)),
  SecurityID: required(48, C(8)),
  OwnerType: required(522, ownerType),
  BidPx: required(132, price),
  OfferPx: required(133, price),
  BidSize: required(134, N(10)),
  OfferSize: required(135, N(10)),
  BidPositionEffect: required(8909, positionEffect),
  OfferPositionEffect: required(8910, positionEffect),
};

/** In a cancel the two flags mean nothing (4.3.1.10). */
export const quoteCancel = {
  ...quote,
  BidPositionEffect: required(8909, C(1)),
  OfferPositionEffect: required(8910, C(1)),
};

const roles = { 5: "account", 500: "sub-account", 1: "business PBU", 4001: "branch", 100: "margin account" };

/** PartyID's width goes by the role; a layout has the widest that its message allows. */
export function parties(width: 10 | 25): GroupField<{ PartyID: TextField; PartyRole: IntegerField }> {
  const entry = { PartyID: required(448, C(width)), PartyRole: required(452, named(N(4), roles)) };
  return group(counter("NoPartyIDs", N(2)), entry);
}

type Business = keyof typeof businesses;

export const everyBusiness = Object.keys(businesses) as readonly Business[];

interface Head {
  readonly name: string;
  readonly section: string;
  readonly ReqID: readonly Business[];
  /** Tag 35. */
  readonly MsgType: string;
}

type Enclosed<Envelope, Text extends string, L extends Layout> = Extract<
  Omit<Envelope, Text> & Record<Text, RecordField<{ MsgType: TextField } & L>>,
  Layout
>;

/** Declares the structures that one envelope carries in its field `text`. */
export function structuresOf<Envelope extends Layout, Text extends keyof Envelope & string>(
  envelope: Schema<Envelope>,
  text: Text,
): <L extends Layout>(head: Head, rows: L) => Schema<Enclosed<Envelope, Text, L>> {
  return ({ name, section, ReqID, MsgType }, rows) => {
    const layout = { MsgType: required(35, oneOf(C(4), { [MsgType]: name })), ...rows };
    const record: RecordField = { kind: "record", length: StepTextLength, layout };
    const when = { ReqID, [`${text}.MsgType`]: [MsgType] };
    return { ...envelope, name, section, when, layout: { ...envelope.layout, [text]: record } as never };
  };
}
