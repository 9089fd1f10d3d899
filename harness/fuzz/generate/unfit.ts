/** Messages with one value that its field cannot carry. */
import type { Codec } from "../../wire/codec.ts";
import { formatDecimal, parseDecimal } from "../../wire/decimal.ts";
import type { Json, JsonFields } from "../../wire/render.ts";
import { isScalar, type Layout, type ScalarField } from "../../wire/schema.ts";
import { SOH } from "../../wire/tag-value/syntax.ts";
import { entryLayout } from "../vectors/json.ts";
import { carrierWithin } from "./messages.ts";
import type { MessageProbe } from "./probe.ts";
import { capacity, type Carrier } from "./values.ts";

/** One value of a message, and the object that holds it. */
interface Leaf {
  readonly path: string;
  readonly name: string;
  readonly field: ScalarField;
  readonly carrier: Carrier;
  readonly holder: Record<string, Json>;
}

/** The single values of a message. Of a list, only the first entry's. */
export function leavesOf(codec: Codec, { schema, header, fields }: MessageProbe): Leaf[] {
  const walk = (layout: Layout, holder: JsonFields, carrier: Carrier, prefix: string): Leaf[] =>
    Object.entries(layout).flatMap(([name, field]) => {
      const [path, value, inner] = [prefix + name, holder[name], carrierWithin(field, carrier)];
      if (value === undefined || field.kind === "data") return [];
      if (isScalar(field)) return [{ path, name, field, carrier, holder }];
      if (field.kind === "record") return walk(field.layout, value as JsonFields, inner, `${path}.`);
      const [first] = value as readonly JsonFields[];
      return first ? walk(entryLayout(field, first), first, inner, `${path}[0].`) : [];
    });
  return [...walk(codec.header, header, codec.syntax, ""), ...walk(schema.layout, fields, codec.syntax, "")];
}

function unfitValues({ field, carrier }: Leaf): string[] {
  if (field.kind === "text") {
    // As many characters as fit, in more bytes than do.
    const wide = field.characters === "any" ? ["中".repeat(Math.floor(field.width / 3) + 1)] : [];
    const delimited = carrier === "tag=value" && field.width >= 3 ? [`A${SOH}B`] : [];
    return ["1".repeat(field.width + 1), ...wide, ...delimited];
  }
  const places = field.kind === "decimal" ? field.places : 0;
  const [least, most] = capacity(field, carrier);
  const tooFine = places > 0 ? [formatDecimal(1n, places + 1)] : [];
  return [formatDecimal(most + 1n, places), formatDecimal(least - 1n, places), ...tooFine];
}

/** Changes the probe. A codec may work out for itself a field that is reserved, or that can hold only one value. */
export function withUnfitValue(
  codec: Codec,
  probe: MessageProbe,
  which: number,
  how: number,
): MessageProbe | undefined {
  const free = ({ field, path, name }: Leaf): boolean =>
    !field.unused &&
    Object.keys(field.values ?? {}).length !== 1 &&
    !probe.schema.when?.[path] &&
    name !== "TemplateID";
  const leaves = leavesOf(codec, probe).filter(free);
  const leaf = leaves[which % leaves.length];
  if (!leaf) return undefined;
  const values = unfitValues(leaf);
  leaf.holder[leaf.name] = values[how % values.length]!;
  return { ...probe, unfit: leaf.path };
}

export type Unfitness = "long-text" | "soh" | "large-number" | "extra-place";

/** Which value of a probe does not fit, and in what way. */
export function unfitnessOf(codec: Codec, probe: MessageProbe): { kind: Unfitness; value: string } | undefined {
  const leaf = leavesOf(codec, probe).find(({ path }) => path === probe.unfit);
  const value = leaf?.holder[leaf.name];
  if (!leaf || typeof value !== "string") return undefined;
  const { field } = leaf;
  if (field.kind === "text") return { kind: value.includes(SOH) ? "soh" : "long-text", value };
  const isTooFine = parseDecimal(value, field.kind === "decimal" ? field.places : 0) === undefined;
  return { kind: isTooFine ? "extra-place" : "large-number", value };
}
