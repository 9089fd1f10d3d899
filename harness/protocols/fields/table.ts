/** What is expected of each field that a peer sends, and the words in which a protocol declares it. */
import type { RequirementId } from "../../catalogue/index.ts";
import type { Fields, Role, Value } from "../../wire/schema.ts";
import type { Message } from "../message.ts";

/** The request's own value. A cancellation repeats its order, unless the field is `ofCancel`. */
export interface Echo {
  readonly is: "echo";
  readonly requirement: RequirementId;
  readonly ofCancel?: boolean;
  /** The exchange may fill it in where the request left it empty. */
  readonly ifGiven?: boolean;
  /** The weaker requirement that is broken where the answer has a value and the request had none, or the reverse. */
  readonly whereAdded?: RequirementId;
  readonly whereDropped?: RequirementId;
}

/** A cancel has it as its order had it. */
export interface AsInOrder {
  readonly requirement: RequirementId;
  readonly orBlank?: boolean;
}

/** What an answer's value can be worked out from. */
export interface Known {
  readonly answer: Fields;
  /** For a cancellation, the order. */
  readonly request: Fields;
  /** From that order's acknowledgement, if it was seen. */
  readonly OrdCnfmID: string | undefined;
}

export interface Computed {
  readonly is: "computed";
  readonly requirement: RequirementId;
  /** Undefined where it cannot be known. */
  value(known: Known): Value | undefined;
}

/** `now`: when the message was made. `entry`: when its order arrived. `date`: the trading day. */
export interface NearClock {
  readonly is: "clock";
  readonly of: "now" | "entry" | "date";
}

export type FieldExpectation =
  | Echo
  | Computed
  | NearClock
  /** A term of a request, which cases compare with what the driver was asked. */
  | { readonly is: "asked"; readonly required?: boolean; readonly asInOrder?: AsInOrder }
  | { readonly is: "constant"; readonly requirement: RequirementId; readonly value: Value }
  /** A number that the exchange gives out once. */
  | { readonly is: "unique" }
  /** It takes the state of a session, a stream or a book to compute, and so is left to this requirement's rule or cases. */
  | { readonly is: "judged"; readonly requirement: RequirementId }
  /** The section leaves it to the sender. If it is `meaningless`, it need not even be a value of its type. */
  | { readonly is: "free"; readonly section: string; readonly meaningless?: boolean };

/** Expectations for the messages that meet all of a row's conditions. */
export interface FieldRow {
  readonly kinds?: readonly Message["kind"][];
  readonly from?: Role;
  /** By name, or by the part of a name before its first dot. */
  readonly schemas?: readonly string[];
  readonly when?: (message: Fields) => boolean;
  /** By the name in `Message`, or else on the wire. A group goes as a whole, or by member: `Groups.Text`. */
  readonly fields: Readonly<Record<string, FieldExpectation>>;
}

/** A later row overrides an earlier one. A field that its schema reserves needs no row. */
export type FieldTable = readonly FieldRow[];

export const REQUESTS = ["order", "cancel", "query"] as const;
export const REPORTS = ["accepted", "execRejected", "cancelled", "cancelRejected", "trade"] as const;
export const ANSWERS = [...REPORTS, "orderReject", "queryReply"] as const;

export const asked: FieldExpectation = { is: "asked" };
export const required: FieldExpectation = { is: "asked", required: true };
export const echo: Echo = { is: "echo", requirement: "order.echo" };
export const echoOfCancel: Echo = { ...echo, ofCancel: true };
export const unique: FieldExpectation = { is: "unique" };
export const now: NearClock = { is: "clock", of: "now" };
export const entryTime: NearClock = { is: "clock", of: "entry" };
export const today: NearClock = { is: "clock", of: "date" };
/** Any value that its schema lists, or that has the shape which its schema gives. */
export const listed = judgedBy("field.values");
export const reserved = judgedBy("field.unused");

export function asInOrder(requirement: RequirementId, { orBlank = false } = {}): FieldExpectation {
  return { is: "asked", asInOrder: { requirement, orBlank } };
}

export function constant(value: Value, requirement: RequirementId = "order.answer-values"): FieldExpectation {
  return { is: "constant", requirement, value };
}

export function computed(value: Computed["value"], requirement: RequirementId = "order.answer-values"): Computed {
  return { is: "computed", requirement, value };
}

export function judgedBy(requirement: RequirementId): FieldExpectation {
  return { is: "judged", requirement };
}

export function free(section: string): FieldExpectation {
  return { is: "free", section };
}

export function meaningless(section: string): FieldExpectation {
  return { is: "free", section, meaningless: true };
}

/** The same expectation of each of these fields. */
export function each(names: readonly string[], expectation: FieldExpectation): FieldRow["fields"] {
  return Object.fromEntries(names.map((name) => [name, expectation]));
}

/** Fields that a trader chooses in a request, and that its answers repeat. */
export function terms(names: readonly string[], repeated: FieldExpectation = echo): FieldTable {
  return [
    { kinds: REQUESTS, fields: each(names, asked) },
    { kinds: ANSWERS, fields: each(names, repeated) },
  ];
}
