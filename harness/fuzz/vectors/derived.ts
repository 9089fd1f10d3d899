/** Vectors that follow from the valid ones: values that do not fit, and streams that come in pieces. */
import type { WireProtocol } from "../../protocols/wire-protocol.ts";
import type { MessageProbe } from "../generate/probe.ts";
import { leavesOf, unfitnessOf, withUnfitValue, type Unfitness } from "../generate/unfit.ts";
import { fromJson } from "./json.ts";
import { writeRows } from "./rows.ts";
import { loadVectors, type Vector } from "./vectors.ts";

type Valid = Vector & MessageProbe;

const unfitnesses: Readonly<Record<Unfitness, string>> = {
  "long-text": "Text that is too long",
  soh: "Text that holds SOH",
  "large-number": "A number out of its type's range",
  "extra-place": "A decimal place too many",
};
/** No field has more ways than this of not fitting. */
const WAYS = [0, 1, 2];

/** Those of gatecert's files, and those that are derived from them. */
export function allVectors(wire: WireProtocol): Vector[] {
  const stored = loadVectors(wire);
  const firsts = new Map<string, Valid>();
  for (const vector of stored.filter(isValid)) {
    const name = vector.schema.name.replace(/(?<=[a-z])(?=[A-Z])|\W+/g, "-").toLowerCase();
    if (!firsts.has(name)) firsts.set(name, vector);
  }
  const derived = [...firsts].flatMap(([name, valid]) => [...unfitVectors(wire, name, valid), ...streamVectors(wire, name, valid)]);
  return [...stored, ...derived];
}

function isValid(vector: Vector): vector is Valid {
  const { schema, header, fields, finding, extended, refusable, unfit, cuts, damaged } = vector;
  return Boolean(schema && header && fields) && !(finding ?? extended ?? refusable ?? unfit ?? cuts ?? damaged);
}

/** The last field that can be unfit in each way, which is of the body if it can be. */
function unfitVectors({ codec }: WireProtocol, name: string, valid: Valid): Vector[] {
  const { schema, frame, message, citation, bytes } = valid;
  const vectors = new Map<Unfitness, Vector>();
  for (const which of leavesOf(codec, valid).keys()) {
    for (const how of WAYS) {
      const { header, fields } = structuredClone({ header: valid.header, fields: valid.fields });
      const probe = withUnfitValue(codec, { schema, frame, header, fields }, which, how);
      const kind = probe && unfitnessOf(codec, probe)?.kind;
      if (!kind || (vectors.has(kind) && how > 0)) continue;
      const about = `${unfitnesses[kind]}, in ${probe.unfit}`;
      vectors.set(kind, { id: `unfit.${name}.${kind}`, about, citation, origin: "derived", message, bytes, ...probe });
    }
  }
  return [...vectors.values()];
}

function streamVectors({ codec }: WireProtocol, name: string, valid: Valid): Vector[] {
  const { schema, frame, message, citation } = valid;
  const stream = (id: string, about: string, parts: readonly Buffer[], cuts: readonly number[]): Vector => {
    const bytes = parts.flatMap((part) => writeRows(codec, part));
    return { id, about, citation, origin: "derived", message, schema, bytes, frame: Buffer.concat(parts), cuts };
  };
  const inPieces = stream(
    `split.${name}.pieces`,
    "Three frames and the start of a fourth, cut in a header, a checksum and between frames",
    [frame, frame, frame, frame.subarray(0, -1)],
    [1, 3, frame.length - 2, 3 * frame.length],
  );
  if (schema.from !== "both") return [inPieces];
  const values = { schema, header: fromJson(codec.header, valid.header), fields: fromJson(schema.layout, valid.fields) };
  const garbled = codec.encode(values, { bodyLength: codec.syntax === "binary" ? 0xffffffff : "99999999999" });
  return [inPieces, stream(`split.${name}.length`, "A length that no frame can have, then a frame", [garbled, frame], [1])];
}
