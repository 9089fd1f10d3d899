/** SSE's new options system keeps the layouts of 1.0. Its guide 3.0 frees a quote's open/close flags (2, item 2). */
import { named, oneOf } from "../../wire/fields.ts";
import type { Schema, TextField } from "../../wire/schema.ts";
import { required } from "../../wire/tag-value/fields.ts";
import { optionsCodes } from "../sse/reject-codes/options.ts";
import type { WireProtocol } from "../wire-protocol.ts";
import { C, positionEffect } from "./messages/step.ts";
import { optionsCodec, wire as previous } from "./wire.ts";

const flags = { ...positionEffect.values, "": "not in effect" };

const flagByMessage: Readonly<Record<string, TextField>> = {
  Quote: named(C(1), flags),
  QuoteResponse: oneOf(C(1), flags),
  QuoteCancelResponse: oneOf(C(1), flags),
};

function withNewFlags(schema: Schema): Schema {
  const flag = flagByMessage[schema.name];
  if (!flag) return schema;
  const rows = { BidPositionEffect: required(8909, flag), OfferPositionEffect: required(8910, flag) };
  const envelope = Object.entries(schema.layout).map(
    ([name, field]) =>
      [name, field.kind === "record" ? { ...field, layout: { ...field.layout, ...rows } } : field] as const,
  );
  return { ...schema, layout: Object.fromEntries(envelope) };
}

export const wire: WireProtocol = {
  ...previous,
  edition: "3.0",
  codeMeanings: optionsCodes,
  codec: optionsCodec(previous.codec.schemas.map(withNewFlags)),
};
