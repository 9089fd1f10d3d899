import type { OtherName } from "../message.ts";
import type { Fields } from "../../wire/schema.ts";
import type { Application } from "../lfixt/dialect.ts";
import type { Protocol } from "../protocol.ts";
import { binaryDialect } from "../szse/binary-dialect.ts";
import { CHANNEL } from "../szse/market-data-items.ts";
import { marketDataCitations, marketDataTerms, statedIn } from "../szse/market-data-terms.ts";
import { binaryCitations, session } from "../szse/session-terms.ts";
import { toWire, wireName } from "../translate.ts";
import { marketDataMessages } from "./messages.ts";
import { wire } from "./wire.ts";

const names = { RejectText: "Text", BusinessRejectText: "Text" };
const schemas = new Map(marketDataMessages.map((schema) => [schema.name, schema]));

/** STEP has one snapshot, order and trade. Binary has a type of each for these streams. */
const variants: Readonly<Record<string, string>> = {
  "051": "Negotiated",
  "052": "Negotiated",
  "060": "AfterHoursBlock",
  "061": "AfterHoursBlock",
  "071": "Lending",
  "630": "HongKong",
  "900": "Index",
  "910": "Volume",
};

/** Booleans are numbers here, and Y or N in the guide's examples and in STEP. */
function withBooleans(fields: Fields, spell: (value: unknown) => string | number): Fields {
  const { EndOfChannel, Switches } = fields;
  if (EndOfChannel !== undefined) return { ...fields, EndOfChannel: spell(EndOfChannel) };
  if (!Switches) return fields;
  const spelt = (one: Fields): Fields => ({ ...one, SecuritySwitchStatus: spell(one["SecuritySwitchStatus"]) });
  return { ...fields, Switches: (Switches as Fields[]).map(spelt) };
}

const application: Application = {
  read: ({ schema, fields }) => ({
    // Neither a user report nor a business reject names a channel in Binary.
    ChannelNo: schema.name === "UserReport" ? CHANNEL.userReports : 0,
    ...withBooleans(fields, (value) => (value ? "Y" : "N")),
    Text: fields["RejectText"] ?? fields["BusinessRejectText"],
    kind: "other",
    name: schema.name.split(".")[0] as OtherName,
  }),
  write(message) {
    if (message.kind !== "other") return undefined;
    const variant = variants[message["MDStreamID"] as string];
    const schema = schemas.get(variant ? `${message.name}.${variant}` : message.name);
    const fields = withBooleans(message, (value) => Number(value === "Y"));
    return schema && { schema, fields: toWire(schema.layout, fields, names) };
  },
  path: ({ schema }, name) => wireName(schema.layout, names, name),
};

const bySpec = statedIn({
  en: "SZSE's Binary market data specification 1.02",
  zh: "《深圳证券交易所 Binary 行情数据接口规范》1.02",
});
const stated = [
  "link.byte-stream",
  "frame.layout",
  "frame.checksum",
  "logon.first",
  "logon.reply",
  "extension.fields",
  "heartbeat.send",
  "heartbeat.patience",
  "heartbeat.any-message",
  "heartbeat.timeout",
  "marketdata.unknown-entries",
];

export const protocol: Protocol = {
  ...wire,
  ...marketDataTerms,
  dialect: binaryDialect(wire.codec.schemas, application),
  session: { ...session, gatewayId: "mdgw1", version: "1.02" },
  citations: {
    ...binaryCitations,
    ...Object.fromEntries(stated.map((id) => [id, bySpec()])),
    ...marketDataCitations("7.2", bySpec),
  },
};
