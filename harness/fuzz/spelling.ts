/** Names and decimals as an adapter has asked for them in its answer to `hello`. */
import { SetupError } from "../base/errors.ts";
import { printable, shorten } from "../base/printable.ts";
import { say } from "../base/wording.ts";
import type { Answer } from "../sut/codec-adapter.ts";
import type { Codec } from "../wire/codec.ts";
import { formatDecimal, parseDecimal } from "../wire/decimal.ts";
import type { Json, JsonFields } from "../wire/render.ts";
import type { Field, Layout } from "../wire/schema.ts";
import type { MessageProbe } from "./generate/probe.ts";
import { entryLayout, isObject } from "./vectors/json.ts";

/** ClOrdID is Cl, Ord and ID; GateWayPBUs is Gate, Way and PBUs. */
const wordsOf = (name: string): string[] =>
  name.match(/[A-Z]+s(?![a-z])|[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g) ?? [];
const folded = (name: string): string => name.replace(/[_-]/g, "").toLowerCase();

const styles: ReadonlyMap<unknown, (name: string) => string> = new Map([
  ["snake_case", (name: string) => wordsOf(name).join("_").toLowerCase()],
  ["UPPER_CASE", (name: string) => wordsOf(name).join("_").toUpperCase()],
  ["lowercase", folded],
  ["camelCase", (name: string) => wordsOf(name).map(camelWord).join("")],
]);

function camelWord(word: string, index: number): string {
  const lower = word.toLowerCase();
  return index === 0 ? lower : lower.charAt(0).toUpperCase() + lower.slice(1);
}

export class Spelling {
  /** A decimal is an integer that counts its last place. */
  readonly scaled: boolean;
  private readonly rename: ((name: string) => string) | undefined;

  constructor(
    private readonly codec: Codec,
    { decimals = "text", names }: Answer,
  ) {
    if (decimals !== null && decimals !== "text" && decimals !== "scaled")
      refuse("decimals", decimals, '"text", "scaled"');
    this.scaled = decimals === "scaled";
    this.rename = renaming(names ?? undefined);
  }

  write({ schema, header, fields }: MessageProbe): { header: JsonFields; fields: JsonFields } {
    if (!this.scaled && !this.rename) return { header, fields };
    return { header: this.written(this.codec.header, header), fields: this.written(schema.layout, fields) };
  }

  /** An answer to `decode`, in our own spelling. */
  read(answer: Answer): Answer {
    const { message, header, fields } = answer;
    const { schemas } = this.codec;
    if (typeof message !== "string") return answer;
    const schema =
      schemas.find(({ name }) => name === message) ?? schemas.find(({ name }) => folded(name) === folded(message));
    if (!schema) return answer;
    return {
      ...answer,
      message: schema.name,
      header: this.readLayout(this.codec.header, header),
      fields: this.readLayout(schema.layout, fields),
    };
  }

  private written(layout: Layout, fields: JsonFields): JsonFields {
    const members = Object.entries(fields).map(([name, value]) => {
      const field = layout[name];
      return [this.rename?.(name) ?? name, field ? this.writtenValue(field, value) : value] as const;
    });
    return Object.fromEntries(members);
  }

  private writtenValue(field: Field, value: Json): Json {
    if (field.kind === "record") return this.written(field.layout, value as JsonFields);
    if (field.kind === "group" || field.kind === "messages") {
      return (value as readonly JsonFields[]).map((entry) => this.written(entryLayout(field, entry), entry));
    }
    if (!this.scaled || field.kind !== "decimal" || typeof value !== "string") return value;
    return parseDecimal(value, field.places)?.toString() ?? value;
  }

  private readLayout(layout: Layout, theirs: unknown): unknown {
    if (!isObject(theirs)) return theirs;
    const ours: Record<string, unknown> = {};
    let respelt: ReadonlyMap<string, unknown> | undefined;
    for (const [name, field] of Object.entries(layout)) {
      let value = theirs[name];
      // Unless it has declared its spelling, a member of the adapter's own could pass for a field that is absent.
      if (value === undefined && (this.rename ?? !(field.optional ?? field.unused))) {
        respelt ??= byFoldedName(theirs);
        value = respelt.get(folded(name));
      }
      ours[name] = this.readValue(field, value);
    }
    return ours;
  }

  private readValue(field: Field, value: unknown): unknown {
    if (field.kind === "record") return this.readLayout(field.layout, value);
    if (field.kind === "group" && Array.isArray(value))
      return value.map((entry) => this.readLayout(field.layout, entry));
    if (field.kind === "messages" && Array.isArray(value)) {
      return value.map((entry) => this.readLayout(entryLayout(field, this.readLayout(selectors(field), entry)), entry));
    }
    if (!this.scaled || field.kind !== "decimal" || typeof value !== "string" || value === "") return value;
    return /^[+-]?\d{1,40}$/.test(value) ? formatDecimal(BigInt(value), field.places) : { unscaled: value };
  }
}

/** The fields that say which message an entry is. */
function selectors({ of }: Extract<Field, { kind: "messages" }>): Layout {
  return Object.fromEntries(
    of.flatMap(({ layout, when = {} }) => Object.entries(layout).filter(([name]) => name in when)),
  );
}

function byFoldedName(members: Answer): Map<string, unknown> {
  return new Map(Object.entries(members).map(([name, value]) => [folded(name), value]));
}

/** `names` is a style, or a list of the adapter's own spellings. */
function renaming(names: unknown): ((name: string) => string) | undefined {
  if (names === undefined) return undefined;
  const style = styles.get(names);
  if (style) return style;
  if (!Array.isArray(names) || !names.every((name) => typeof name === "string")) {
    refuse("names", names, `${[...styles.keys()].map((name) => JSON.stringify(name)).join(", ")}, ["cl_ord_id", …]`);
  }
  const own = new Map(names.map((name) => [folded(name), name]));
  return (name) => own.get(folded(name)) ?? name;
}

function refuse(member: string, value: unknown, choices: string): never {
  const typed = printable(shorten(JSON.stringify(value), 60));
  throw new SetupError(
    say(
      `The codec's "${member}" is ${typed}, and can be one of ${choices}.`,
      `编解码器的 "${member}" 为 ${typed}，可选的取值是 ${choices}。`,
    ),
  );
}
