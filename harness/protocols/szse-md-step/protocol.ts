import type { Fields, Layout, MessagesField, Schema, Value } from "../../wire/schema.ts";
import { stepDialect, type Application } from "../lfixt/dialect.ts";
import type { Protocol } from "../protocol.ts";
import { itemsOf, type Item } from "../szse/market-data-items.ts";
import { marketDataCitations, marketDataTerms, statedIn } from "../szse/market-data-terms.ts";
import { stepCitations, stepSession, unconfirmed } from "../szse/session-terms.ts";
import { toWire } from "../translate.ts";
import { wire } from "./wire.ts";

const envelopes = new Map(wire.codec.schemas.map((schema) => [schema.name, schema]));
const blanks: Readonly<Record<string, Value>> = { text: "", integer: 0, long: 0n, decimal: 0n, group: [] };

/** Its own comes first. */
const templatesIn = ({ layout }: Schema): readonly Schema[] => (layout["RawData"] as MessagesField).of;
const idOf = ({ when }: Schema): string | number => when!["TemplateID"]![0]!;

/** A null is zero or empty, as it is in Binary. */
function filled(layout: Layout, fields: Fields): Fields {
  const draft: Record<string, Value | undefined> = {};
  for (const name in layout) {
    const field = layout[name]!;
    const value = fields[name] ?? blanks[field.kind];
    draft[name] = field.kind === "group" ? (value as Fields[]).map((entry) => filled(field.layout, entry)) : value;
  }
  return draft;
}

const application: Application = {
  read({ schema, fields }) {
    const [first, ...More] = ((fields["RawData"] ?? []) as readonly Fields[]).map((fast) => {
      const { name, layout } = templatesIn(schema).find((template) => idOf(template) === fast["TemplateID"])!;
      const end = name === "ChannelHeartbeat" && { EndOfChannel: fast["EndOfChannel"] === "Y" ? "Y" : "N" };
      return { ChannelNo: fields["ChannelNo"] ?? 0, ...filled(layout, fast), ...end, kind: "other", name } as Item;
    });
    return !first ? { kind: "unread" } : More.length > 0 ? { ...first, More } : first;
  },
  write(message) {
    const items = itemsOf(message);
    const schema = items[0] && envelopes.get(items[0].name);
    if (!schema) return undefined;
    const RawData = items.map((item) => {
      const template = templatesIn(schema).find(({ name }) => name === item.name)!;
      return { ...toWire(template.layout, item, {}), TemplateID: idOf(template) };
    });
    return { schema, fields: { ChannelNo: items[0]!.ChannelNo, RawData } };
  },
  path: ({ schema }, name) =>
    "RawData" in schema.layout && name in templatesIn(schema)[0]!.layout ? `RawData[0].${name}` : name,
};

const bySpec = statedIn({
  en: "SZSE's STEP market data specification 1.00",
  zh: "《深圳证券交易所 STEP 行情数据接口规范》1.00",
});
// A body is a channel, a length and the data that must follow it, which leaves no order worth testing.
const { "step.field-order": fieldOrder, ...sessionCitations } = stepCitations;

export const protocol: Protocol = {
  ...wire,
  ...marketDataTerms,
  dialect: stepDialect(wire.codec.schemas, application),
  session: { ...stepSession, gatewayId: "mdgw1", version: "STEP1.20_SZ_1.00" },
  citations: {
    ...sessionCitations,
    ...marketDataCitations("6.2", bySpec),
    // Only the Binary specification is known to say so.
    "marketdata.unknown-entries": unconfirmed(),
    "marketdata.payload": bySpec("6.2"),
  },
};
