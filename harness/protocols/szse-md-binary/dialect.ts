/** STEP has one snapshot, one order and one trade. Binary has a type of each for a group of streams. */
import { say } from "../../base/wording.ts";
import type { Fields, Schema, Value } from "../../wire/schema.ts";
import type { Application } from "../lfixt/dialect.ts";
import type { MessageCheck } from "../protocol.ts";
import { asItem } from "../szse-md/dialect.ts";
import { isMarketData, itemKinds, type Item } from "../szse-md/messages.ts";
import { streamsById } from "../szse-md/streams.ts";
import { fromWire, toWire, wireName } from "../translate.ts";

/** By MDStreamID, what follows the dot in a schema's name. */
export type Variants = Readonly<Record<string, string>>;

export const olderVariants: Variants = {
  "051": "Negotiated",
  "052": "Negotiated",
  "060": "AfterHoursBlock",
  "061": "AfterHoursBlock",
  "071": "Lending",
  "630": "HongKong",
  "900": "Index",
  "910": "Volume",
};

/** Tables 4-13-0, 4-14-0 and 4-15-0. */
export const variants117: Variants = {
  ...olderVariants,
  "020": "Bond",
  "021": "Bond",
  "030": "Bond",
  "370": "AfterHours",
  "410": "Bond",
  "411": "Bond",
  "412": "BondQuote",
  "413": "BondQuote",
  "414": "BondQuote",
  "415": "BondQuote",
  "416": "BondBid",
  "417": "BondQuote",
  "920": "Index",
  "930": "FundValue",
};

const names = { RejectText: "Text", BusinessRejectText: "Text" };

function schemaNameOf(item: Item, variants: Variants): string {
  const { name } = itemKinds[item.kind];
  const variant = "MDStreamID" in item ? variants[item.MDStreamID] : undefined;
  return variant ? `${name}.${variant}` : name;
}

/** Booleans are numbers here, and Y or N in STEP. */
function withBooleans(fields: Fields, spell: (value: Value | undefined) => Value): Fields {
  const { EndOfChannel, Switches } = fields;
  if (EndOfChannel !== undefined) return { ...fields, EndOfChannel: spell(EndOfChannel) };
  if (!Array.isArray(Switches)) return fields;
  const spelt = (one: Fields): Fields => ({ ...one, SecuritySwitchStatus: spell(one["SecuritySwitchStatus"]) });
  return { ...fields, Switches: Switches.map(spelt) };
}

function asInStep(fields: Fields): Fields {
  const { RefMsgType, RejectText } = fields;
  if (typeof RefMsgType === "number") return fromWire({ ...fields, RefMsgType: `${RefMsgType}` }, names);
  if (RejectText !== undefined) return fromWire(fields, names);
  return withBooleans(fields, (value) => (value ? "Y" : "N"));
}

export function application(schemas: readonly Schema[], variants: Variants): Application {
  const byName = new Map(schemas.map((schema) => [schema.name, schema]));
  return {
    read: ({ schema, fields }) => asItem(schema.name, asInStep(fields)),
    write(message) {
      if (!isMarketData(message)) return undefined;
      const schema = byName.get(schemaNameOf(message, variants));
      const fields = withBooleans(message, (value) => Number(value === "Y"));
      return schema && { schema, fields: toWire(schema.layout, fields, names) };
    },
    path: ({ schema }, name) => wireName(schema.layout, names, name),
  };
}

export const streamTypeCheck: MessageCheck = {
  requirement: "marketdata.stream-type",
  judge({ schema }, message) {
    if (!isMarketData(message) || !("MDStreamID" in message)) return undefined;
    if (!streamsById.has(message.MDStreamID ?? "")) return undefined;
    const wanted = schemaNameOf(message, variants117);
    return (
      schema.name === wanted || {
        field: "MDStreamID",
        wanted: say(`a ${wanted} for this stream`, `该行情类别对应的 ${wanted}`),
      }
    );
  },
};
