/** Conforming messages, drawn from their schemas. */
import fc, { type Arbitrary } from "fast-check";
import type { WireProtocol } from "../../protocols/wire-protocol.ts";
import type { Codec, WireMessage } from "../../wire/codec.ts";
import { isScalar, selects, type Field, type Fields, type Layout, type Schema, type Value } from "../../wire/schema.ts";
import { partyLists } from "./parties.ts";
import { capacity, scalar, type Carrier, type Setting } from "./values.ts";

export interface Sample extends WireMessage {
  readonly frame: Buffer;
}

/** The only values to draw for some fields, by path. */
type Choices = Readonly<Record<string, readonly Value[]>>;

/** Where the protocol allows more, samples stop here, to keep a run quick. */
const LARGEST_FRAME = 16_384;
const MOST_ENTRIES = 1100;
const MOST_MESSAGES = 20;

/** A base that leaves as bytes what its variants lay out is how we read a stranger, not a message to send. */
export function validSchemas({ schemas }: Codec): Schema[] {
  const isFallback = ({ msgType, layout }: Schema): boolean =>
    Object.entries(layout).some(
      ([name, { kind, unused }]) =>
        kind === "data" &&
        !unused &&
        schemas.some((other) => other.msgType === msgType && other.layout[name]?.kind === "record"),
    );
  return schemas.filter((schema) => !schema.readOnly && !isFallback(schema));
}

export function carrierWithin(field: Field, outer: Carrier): Carrier {
  return field.kind === "record" ? "tag=value" : field.kind === "messages" ? "fast" : outer;
}

const built = [new WeakMap<Schema, Arbitrary<Sample>>(), new WeakMap<Schema, Arbitrary<Sample>>()] as const;

export function samples(wire: WireProtocol, schema: Schema, bold = false): Arbitrary<Sample> {
  const { codec } = wire;
  const cache = built[bold ? 1 : 0];
  if (!cache.has(schema)) {
    const setting = { carrier: codec.syntax, multiByte: codec.encoding !== "ascii", bold };
    // Values that select a later variant would make the message that one.
    const variants = schema.when ? [] : codec.schemas.filter(({ msgType, when }) => when && msgType === schema.msgType);
    const fields = record(schema.layout, setting, { ...schema.when, ...(!bold && partyLists(wire, schema)) }, true)
      .map((values) => (wire.reconciled ? wire.reconciled(schema, values) : values))
      .filter((values): values is Fields => !!values && !variants.some((variant) => selects(variant, values)));
    const message = fc.record({ header: record(codec.header, setting), fields });
    cache.set(
      schema,
      message.map((parts) => fitted(codec, { schema, ...parts })),
    );
  }
  return cache.get(schema)!;
}

function record(layout: Layout, setting: Setting, when: Choices = {}, outermost = false): Arbitrary<Fields> {
  const members = Object.entries(layout).map(([name, field]): [string, Arbitrary<Value | undefined>] => {
    if (when[name]) return [name, fc.constantFrom(...when[name])];
    const inner = Object.entries(when).flatMap(([path, values]) =>
      path.startsWith(`${name}.`) ? [[path.slice(name.length + 1), values] as const] : [],
    );
    const value = valueOf(field, setting, Object.fromEntries(inner), outermost);
    return [name, field.optional ? fc.option(value, { nil: undefined, freq: 4 }) : value];
  });
  return fc.record(Object.fromEntries(members));
}

function valueOf(field: Field, outer: Setting, when: Choices, outermost: boolean): Arbitrary<Value> {
  if (isScalar(field)) return scalar(field, outer);
  const setting = { ...outer, carrier: carrierWithin(field, outer.carrier) };
  switch (field.kind) {
    case "data": {
      if (field.unused) return fc.constant(Buffer.alloc(0));
      const bytes = fc.uint8Array({ minLength: 1, maxLength: 300 }).map((array) => Buffer.from(array));
      return fc.oneof(bytes, fc.constant(Buffer.from("a\x0110=000\x01")));
    }
    case "record":
      return record(field.layout, { ...setting, multiByte: false }, when, outermost);
    case "group": {
      const entry = record(field.layout, setting);
      const { min = 0n, max } = field.count;
      if (max !== undefined && !setting.bold)
        return fc.array(entry, { minLength: Number(min), maxLength: Number(max) });
      const most = Math.min(Number(capacity(field.count, setting.carrier)[1]), MOST_ENTRIES);
      return list(entry, outermost ? most : 3);
    }
    case "messages": {
      const kinds = field.of.map((schema) => record(schema.layout, setting, schema.when));
      // The first is of the envelope's own type. Repeats are what FAST's operators leave out.
      return fc
        .tuple(kinds[0]!, list(fc.oneof(...kinds), MOST_MESSAGES), fc.boolean())
        .map(([first, rest, repeated]) => [first, ...(repeated ? [first] : []), ...rest]);
    }
  }
}

/** Mostly a few entries; now and then the most, made by repeating a few. */
function list(entry: Arbitrary<Fields>, most: number): Arbitrary<Fields[]> {
  const few = fc.array(entry, { maxLength: Math.min(3, most) });
  if (most <= 3) return few;
  const many = fc
    .tuple(fc.nat(most - 1), fc.boolean(), fc.array(entry, { minLength: 1, maxLength: 3 }))
    .map(([count, full, entries]) =>
      Array.from({ length: full ? most : count + 1 }, (_, at) => entries[at % entries.length]!),
    );
  return fc.oneof({ withCrossShrink: true }, { arbitrary: few, weight: 9 }, { arbitrary: many, weight: 1 });
}

/** Drops entries from the longest list until the frame is no larger than it may be. */
function fitted(codec: Codec, message: WireMessage): Sample {
  const frame = codec.encode(message);
  const excess = frame.length - Math.min(codec.maxFrame, LARGEST_FRAME);
  if (excess <= 0) return { ...message, frame };
  const longest = longestList(message.fields);
  return fitted(codec, {
    ...message,
    fields: shortened(message.fields, longest, Math.ceil((longest.length * excess) / frame.length)),
  });
}

function isRecord(value: Value | undefined): value is Fields {
  return typeof value === "object" && !Array.isArray(value) && !Buffer.isBuffer(value);
}

function longestList(fields: Fields): readonly Fields[] {
  const lists = Object.values(fields).map((value) =>
    isRecord(value) ? longestList(value) : Array.isArray(value) ? (value as Fields[]) : [],
  );
  return lists.reduce((a, b) => (b.length > a.length ? b : a), []);
}

function shortened(fields: Fields, list: readonly Fields[], by: number): Fields {
  const shorten = (value: Value | undefined): Value | undefined =>
    value === list ? list.slice(0, -by) : isRecord(value) ? shortened(value, list, by) : value;
  return Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, shorten(value)]));
}
