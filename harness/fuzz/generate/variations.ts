/** Frames that are not what our encoder would write, and that a receiver must take all the same. */
import type { Codec } from "../../wire/codec.ts";
import { isScalar, type Fields } from "../../wire/schema.ts";
import { C, required } from "../../wire/tag-value/fields.ts";
import { pick, type Change } from "./damage.ts";
import { probeOf, type MessageProbe } from "./probe.ts";

/** No document here uses the tag, or a type this high. */
const LATER_FIELD = required(9999, C(8));
const LATER_TYPE = 900_000;

/** Only a group fixes the order of tags, so those before the first group may come in any. */
export const reordered: Change<MessageProbe> = (codec, sample, where, how) => {
  const rows = Object.entries(sample.schema.layout);
  const firstList = rows.findIndex(([, field]) => !isScalar(field));
  const free = firstList < 0 ? rows.length : firstList;
  if (free < 2) return undefined;
  rows.splice(how % free, 0, ...rows.splice(where % free, 1));
  const frame = codec.encode({ ...sample, schema: { ...sample.schema, layout: Object.fromEntries(rows) } });
  return frame.equals(sample.frame) ? undefined : probeOf(codec, sample, frame);
};

export const withLaterFields: Change<MessageProbe> = (codec, sample, where, how) => {
  const { schema, fields } = sample;
  const [name = "", last] = Object.entries(schema.layout).at(-1) ?? [];
  const frame =
    last?.kind === "record" && how % 2 === 1
      ? codec.encode({
          header: sample.header,
          schema: {
            ...schema,
            layout: { ...schema.layout, [name]: { ...last, layout: { ...last.layout, LATER_FIELD } } },
          },
          fields: { ...fields, [name]: { ...(fields[name] as Fields), LATER_FIELD: "X" } },
        })
      : codec.encode(sample, { extend: pick([1, 3, 4, 8, 64], where) });
  return fits(codec, frame) && codec.decode(frame).schema === schema
    ? { ...probeOf(codec, sample, frame), extended: true }
    : undefined;
};

export const ofLaterType: Change = (codec, sample, where) => {
  const frame = codec.encode(sample, { msgType: String(LATER_TYPE + where) });
  return fits(codec, frame) ? { frame, extended: true } : undefined;
};

function fits({ maxFrame }: Codec, frame: Buffer): boolean {
  return frame.length <= maxFrame;
}
