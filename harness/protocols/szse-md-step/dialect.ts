import type { Fields, Schema } from "../../wire/schema.ts";
import type { Application } from "../lfixt/dialect.ts";
import { asItem } from "../szse-md/dialect.ts";
import { isMarketData, itemKinds, itemsOf } from "../szse-md/messages.ts";
import { toWire } from "../translate.ts";
import { payloadOf } from "./envelope-checks.ts";

/** The envelope's own comes first. */
function templatesIn({ layout: { RawData } }: Schema): readonly Schema[] {
  return RawData?.kind === "messages" ? RawData.of : [];
}

function idOf({ when }: Schema): string | number | undefined {
  return when?.["TemplateID"]?.[0];
}

export function application(schemas: readonly Schema[]): Application {
  const envelopes = new Map(schemas.map((schema) => [schema.name, schema]));
  const templates = schemas.flatMap(templatesIn);
  const byName = new Map(templates.map((template) => [template.name, template]));
  const namesById = new Map<unknown, string>(templates.map((template) => [idOf(template), template.name]));

  return {
    read({ fields }) {
      // A user report and a business reject name their channel in the envelope alone.
      const { ChannelNo = 0 } = fields;
      const [first, ...More] = payloadOf(fields).map(({ TemplateID, ...values }) =>
        asItem(namesById.get(TemplateID) ?? "", { ChannelNo, ...values }),
      );
      if (!first) return { kind: "unread" };
      return More.length > 0 ? { ...first, More } : first;
    },

    write(message) {
      if (!isMarketData(message)) return undefined;
      const schema = envelopes.get(message.tickMode === 2 ? "Ticks" : itemKinds[message.kind].name);
      const RawData = itemsOf(message).flatMap((item): Fields[] => {
        const template = byName.get(itemKinds[item.kind].name);
        return template ? [{ ...toWire(template.layout, item, {}), TemplateID: idOf(template) }] : [];
      });
      return schema && { schema, fields: { ChannelNo: message.ChannelNo, RawData } };
    },

    path: ({ schema }, name) =>
      name !== "ChannelNo" && templatesIn(schema)[0]?.layout[name] ? `RawData[0].${name}` : name,
  };
}
