/** An envelope agrees with the FAST messages inside it. */
import { say, verbatim } from "../../base/wording.ts";
import type { Fields, Schema } from "../../wire/schema.ts";
import { CHANNEL } from "../szse-md/messages.ts";
import type { MessageCheck } from "../protocol.ts";

/** 4.3.3 and 4.4.1 to 4.4.3, by MsgType. */
const fixedChannels: Readonly<Record<string, number>> = {
  h: CHANNEL.status,
  f: CHANNEL.status,
  B: CHANNEL.announcements,
  UA003: CHANNEL.userReports,
};

/** 4.4.5: in mode one, orders and trades are packed apart. */
const onlyTemplates: Readonly<Record<string, number>> = { UA201: 4201, UA202: 4202 };

export function payloadOf({ RawData }: Fields): readonly Fields[] {
  return Array.isArray(RawData) ? (RawData as readonly Fields[]) : [];
}

export const envelopeChecks: readonly MessageCheck[] = [
  {
    requirement: "marketdata.envelope",
    judge({ schema, fields }) {
      const payload = payloadOf(fields);
      if (payload.length === 0) return undefined;
      const { ChannelNo } = fields;
      const fixed = fixedChannels[schema.msgType];
      if (fixed !== undefined && ChannelNo !== fixed) return { field: "ChannelNo", wanted: verbatim(fixed) };
      const stray = payload.some((one) => (one["ChannelNo"] ?? ChannelNo) !== ChannelNo);
      return stray
        ? {
            field: "ChannelNo",
            wanted: say("the channel of each FAST message in RawData", "RawData 中每条 FAST 消息的频道代码"),
          }
        : true;
    },
  },
  {
    requirement: "tick.mode",
    judge({ schema: { msgType }, fields }) {
      const only = onlyTemplates[msgType];
      if (only === undefined) return undefined;
      const mixed = payloadOf(fields).some(({ TemplateID }) => TemplateID !== only);
      return mixed
        ? {
            field: "MsgType",
            wanted: say(
              `UB001, since ${msgType} holds template ${only} alone`,
              `UB001，因为 ${msgType} 只承载模板 ${only}`,
            ),
          }
        : true;
    },
  },
];

/** ChannelNo is N4. */
const CHANNELS = 10_000;

/** Makes a generated message pass those checks. */
export function reconciled({ msgType }: Schema, fields: Fields): Fields {
  const payload = payloadOf(fields);
  if (payload.length === 0) return fields;
  const ChannelNo = fixedChannels[msgType] ?? Math.abs(Number(fields["ChannelNo"])) % CHANNELS;
  const RawData = payload
    .filter(({ TemplateID }) => TemplateID === (onlyTemplates[msgType] ?? TemplateID))
    .map((one) => ("ChannelNo" in one ? { ...one, ChannelNo } : one));
  return { ChannelNo, RawData };
}
