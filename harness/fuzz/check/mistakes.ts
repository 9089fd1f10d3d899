/** Names the common mistake behind a wrong value or a wrong frame. */
import { widthOf } from "../../wire/binary/reader.ts";
import type { Codec } from "../../wire/codec.ts";
import type { Fields, GroupField, ScalarField } from "../../wire/schema.ts";
import { meaning, type Difference } from "./compare.ts";
import { fromJson } from "../vectors/json.ts";
import type { MessageProbe } from "../generate/probe.ts";

export const IGNORES_LENGTH =
  "Does it ignore the header's length? That, and not the message's type, says where the body ends";
const LITTLE_ENDIAN = "Its integers are little-endian; they must be big-endian";

export function explainValue({ field, wanted, got }: Difference): string | undefined {
  if (typeof got === "number") return "Every number travels as a JSON string, so that no parser rounds it";
  if (typeof wanted !== "string" || typeof got !== "string") return undefined;
  const [right, wrong] = [meaning(field, wanted), meaning(field, got)];
  if (typeof right === "string" && typeof wrong === "string") {
    if (wrong === right.trimStart()) return "Only the spaces on the right are padding";
    return wrong !== "" && right.startsWith(wrong) ? "The text was cut short" : undefined;
  }
  if (typeof right !== "bigint") return undefined;
  const float = "The value went through a float; keep it in an integer or a decimal type";
  if (typeof wrong !== "bigint") return Math.abs(Number(got) / Number(wanted) - 1) < 1e-9 ? float : undefined;

  const bytes = widthOf(field as ScalarField);
  const hexOf = (value: bigint): string =>
    BigInt.asUintN(8 * bytes, value)
      .toString(16)
      .padStart(2 * bytes, "0");
  const scale = [1, 2, 3, 4, 5, 6].find((power) =>
    [right * 10n ** BigInt(power) - wrong, wrong * 10n ** BigInt(power) - right].includes(0n),
  );
  const offByOne = field.kind === "decimal" && (right - wrong) ** 2n === 1n;
  const mistakes: readonly (readonly [boolean, string])[] = [
    [hexOf(right) === hexOf(wrong), "Signed and unsigned are mixed up"],
    [Buffer.from(hexOf(right), "hex").reverse().toString("hex") === hexOf(wrong), LITTLE_ENDIAN],
    [scale !== undefined, `The scale is off by a factor of ${10 ** (scale ?? 0)}`],
    [offByOne || Math.abs(Number(wrong) / Number(right) - 1) < 1e-15, float],
    [BigInt.asUintN(32, right) === BigInt.asUintN(32, wrong), "The value was cut to 32 bits"],
  ];
  return mistakes.find(([made]) => made)?.[1];
}

/** The frame of a codec that has misread the document in one way. */
export interface Misreading {
  readonly hint: string;
  readonly frame: Buffer;
}

export function misreadings(codec: Codec, probe: MessageProbe): Misreading[] {
  if (codec.syntax !== "binary") return [];
  const all = [...shortHeader(codec, probe.frame), littleEndian(codec, probe.frame), ...nestedGroups(codec, probe)];
  return all.filter(({ frame }) => !frame.equals(probe.frame));
}

function littleEndian(codec: Codec, right: Buffer): Misreading {
  const frame = Buffer.from(right);
  for (const { field, offset, length } of codec.spans(right)) {
    if ("signed" in field && field.tag === undefined) frame.subarray(offset, offset + length).reverse();
  }
  return { hint: LITTLE_ENDIAN, frame };
}

/** A header field of eight bytes, taken for one of four. */
function shortHeader(codec: Codec, right: Buffer): Misreading[] {
  const spans = codec.spans(right).slice(0, Object.keys(codec.header).length + 2);
  const size = spans.reduce((sum, { length }) => sum + length, 0);
  return spans
    .filter(({ length }) => length === 8)
    .map(({ path, offset }) => {
      const frame = Buffer.concat([right.subarray(0, offset), right.subarray(offset + 4)]);
      codec.reseal(frame);
      return { hint: `Its header has ${size - 4} bytes, not ${size}: ${path} takes eight`, frame };
    });
}

/** Two groups in a row, taken for one inside the other. */
function nestedGroups(codec: Codec, probe: MessageProbe): Misreading[] {
  const rows = Object.entries(probe.schema.layout);
  return rows.flatMap(([outer, first], index) => {
    const [inner, second] = rows[index + 1] ?? [];
    if (first.kind !== "group" || !inner || second?.kind !== "group") return [];
    const nested: GroupField = { ...first, layout: { ...first.layout, [inner]: second } };
    const layout = Object.fromEntries(rows.filter(([name]) => name !== inner));
    const values = fromJson(probe.schema.layout, probe.fields);
    const entries = (values[outer] as readonly Fields[]).map((entry) => ({ ...entry, [inner]: values[inner] }));
    const frame = codec.encode({
      schema: { ...probe.schema, layout: { ...layout, [outer]: nested } },
      header: fromJson(codec.header, probe.header),
      fields: { ...values, [outer]: entries },
    });
    return [
      { hint: `It nests ${inner} inside each entry of ${outer}; they are two lists, one after the other`, frame },
    ];
  });
}
