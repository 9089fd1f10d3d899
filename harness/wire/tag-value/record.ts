/** Tag=value text inside a binary envelope: BodyLen, then the fields, with no BeginString and no CheckSum. */
import { say, verbatim } from "../../base/wording.ts";
import type { Records } from "../binary/codec.ts";
import { load } from "../scratch.ts";
import { compile } from "./compiled.ts";
import { N, required } from "./fields.ts";
import { Reader } from "./reader.ts";
import { SOH, type Syntax } from "./syntax.ts";
import { perLayout, Table, type Filling } from "./table.ts";
import { Writer } from "./writer.ts";

const BodyLen = required(9, N(5));

export function tagValueRecords(syntax: Syntax): Records {
  const tableOf = perLayout((layout) => new Table(layout, { BodyLen }));
  const compiled = perLayout((layout) => compile(tableOf(layout), syntax));
  return {
    read({ layout }, path, start, end, reading) {
      const { bytes, spans } = reading;
      const right = end - bytes.indexOf(0x01, start) - 1;
      const header: Filling = {};
      const clean = !spans && load(bytes) && compiled(layout)(start, end, header);
      if (clean && header["BodyLen"] === right) return clean;

      const reader = new Reader(reading, start, end, syntax);
      const fields = reader.read(tableOf(layout), path);
      const sent = reader.header["BodyLen"] as number | undefined;
      if (sent !== undefined && sent !== right) {
        const [field, wanted] = [
          `${path}.BodyLen`,
          say(`${right}, the number of bytes after this field`, `${right}，即本字段之后的字节数`),
        ];
        const hint = sent === end - start ? say("It counts its own field", "把本字段也计算在内了") : undefined;
        reading.findings.push({
          code: "layout",
          field,
          tag: 9,
          offset: start + 2,
          value: verbatim(sent),
          wanted,
          hint,
        });
      }
      return fields;
    },

    write({ layout }, path, fields, damage) {
      const writer = new Writer(syntax, damage);
      const body = writer.layout(layout, fields, `${path}.`);
      return Buffer.from(writer.literal(BodyLen, `${path}.BodyLen`, body.length) + body, "latin1");
    },

    peek(record, { tag }) {
      const text = SOH + record.toString("latin1");
      const opening = `${SOH}${tag}=`;
      const at = text.indexOf(opening);
      const stop = at < 0 ? -1 : text.indexOf(SOH, at + 1);
      return stop < 0 ? undefined : text.slice(at + opening.length, stop).replace(/(?<! ) +$/, "");
    },
  };
}
