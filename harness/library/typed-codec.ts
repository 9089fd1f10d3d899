/** gatecert's own codecs, with a type for each message. */
import fc, { type Arbitrary } from "fast-check";
import { nearest } from "../base/nearest.ts";
import { fatalFindings, readFrame } from "../fuzz/check/reading.ts";
import { samples, validSchemas } from "../fuzz/generate/messages.ts";
import { exportedVectors, type ExportedVector } from "../fuzz/vectors/exported.ts";
import { entryLayout, isObject } from "../fuzz/vectors/json.ts";
import { editionNamed, loadWire } from "../protocols/protocols.ts";
import type { WireProtocol } from "../protocols/wire-protocol.ts";
import { describeFinding } from "../wire/codec.ts";
import { Framer } from "../wire/framer.ts";
import type { Field, Fields, Layout, Schema } from "../wire/schema.ts";
import type { Editions, Protocols } from "./codec-messages.ts";

export interface AnyMessage {
  readonly name: string;
  readonly header: object;
  readonly fields: object;
}

export interface Codec<Message extends AnyMessage> {
  readonly protocol: string;
  readonly edition: string;
  /** Works out the type, lengths, counts and checksum. Throws if a value does not fit. */
  encode(message: Message): Buffer;
  /** Reads one whole frame, and throws if it is broken. Undefined for a message of an unknown type. */
  decode(frame: Uint8Array): Message | undefined;
  /** For one stream. Give the function each chunk, and it returns the frames that the chunk completes. */
  framer(): (chunk: Uint8Array) => Buffer[];
}

/** `MessageOf<typeof codec>` is any of its messages, and `MessageOf<typeof codec, "Logon">` is that one. */
export type MessageOf<Of, Name extends NameIn<Of> = NameIn<Of>> =
  Of extends Codec<infer Message> ? Extract<Message, { name: Name }> : never;
type NameIn<Of> = Of extends Codec<infer Message> ? Message["name"] : never;

type Loaded = Pick<Codec<AnyMessage>, "protocol" | "edition">;

const wires = new WeakMap<Loaded, WireProtocol>();

export function wireOf(codec: Loaded): WireProtocol {
  const wire = wires.get(codec);
  if (!wire) throw new TypeError("The first argument must be what `await loadCodec(protocol)` gives.");
  return wire;
}

export function loadCodec<Protocol extends keyof Protocols>(protocol: Protocol): Promise<Codec<Protocols[Protocol]>>;
export function loadCodec<Protocol extends keyof Editions, Edition extends Extract<keyof Editions[Protocol], string>>(
  protocol: Protocol,
  edition: Edition,
): Promise<Codec<Extract<Editions[Protocol][Edition], AnyMessage>>>;
export async function loadCodec(protocol: string, edition?: string): Promise<Codec<AnyMessage>> {
  const wire = await loadWire(protocol, editionNamed(protocol, edition).name);
  const { codec } = wire;
  const typed: Codec<AnyMessage> = {
    protocol: wire.name,
    edition: wire.edition,
    encode({ name, header, fields }) {
      const schema = schemaNamed(codec.schemas, name);
      checkValues(codec.header, header, "header");
      checkValues(schema.layout, fields, "fields");
      return Buffer.from(codec.encode({ schema, header, fields }));
    },
    decode(bytes) {
      const frame = Buffer.from(bytes);
      const read = readFrame(codec, frame);
      const [fatal] = fatalFindings(codec, frame, read);
      if (fatal) throw new RangeError(describeFinding(fatal));
      return read.schema && read.fields && { name: read.schema.name, header: read.header, fields: read.fields };
    },
    framer() {
      const framer = new Framer(codec);
      return (chunk) => {
        const frames = framer.push(Buffer.from(chunk));
        // The frames before a broken one are still given, and the next call throws.
        if (framer.failure && frames.length === 0) throw new RangeError(describeFinding(framer.failure));
        return frames;
      };
    },
  };
  wires.set(typed, wire);
  return typed;
}

/** Valid messages, of the named kinds or of all, whose values lean to the edges. */
export function arbitrary<Message extends AnyMessage, Name extends Message["name"] = Message["name"]>(
  codec: Codec<Message>,
  ...names: Name[]
): Arbitrary<Extract<Message, { name: Name }>>;
export function arbitrary(codec: Codec<AnyMessage>, ...names: string[]): Arbitrary<AnyMessage> {
  const wire = wireOf(codec);
  const all = validSchemas(wire.codec);
  const schemas = names.length > 0 ? names.map((name) => schemaNamed(all, name)) : all;
  // Decoding gives each message in the very form that a round trip will.
  const decoded = (schema: Schema): Arbitrary<AnyMessage> =>
    samples(wire, schema).map(({ frame }) => {
      const { header, fields = {} } = wire.codec.decode(frame);
      return { name: schema.name, header, fields };
    });
  return fc.oneof(...schemas.map(decoded));
}

/** What `gatecert vectors --export` writes. */
export function vectors(codec: Loaded): ExportedVector[] {
  return exportedVectors(wireOf(codec));
}

function schemaNamed(schemas: readonly Schema[], name: string): Schema {
  const schema = schemas.find((each) => each.name === name);
  if (schema) return schema;
  const names = schemas.map((each) => each.name);
  throw new TypeError(`There is no message ${name}. The nearest is ${nearest(String(name), names, 1).join()}.`);
}

const typeNames: Readonly<Partial<Record<Field["kind"], string>>> = {
  text: "string",
  integer: "number",
  long: "bigint",
  decimal: "bigint",
};

/** Not every caller is checked by a compiler. */
function checkValues(layout: Layout, values: unknown, path: string): asserts values is Fields {
  if (!isObject(values)) throw new TypeError(`${path} must be an object.`);
  for (const [name, value] of Object.entries(values)) {
    const field = Object.hasOwn(layout, name) ? layout[name] : undefined;
    if (!field) {
      throw new TypeError(`${path} has no ${name}. The nearest is ${nearest(name, Object.keys(layout), 1).join()}.`);
    }
    if (value !== undefined) checkValue(field, value, `${path}.${name}`);
  }
}

function checkValue(field: Field, value: unknown, path: string): void {
  if (field.kind === "record") return checkValues(field.layout, value, path);
  if (field.kind === "group" || field.kind === "messages") {
    if (!Array.isArray(value)) throw new TypeError(`${path} must be an array.`);
    return value.forEach((entry, index) => checkValues(entryLayout(field, entry), entry, `${path}[${index}]`));
  }
  const isRight = field.kind === "data" ? Buffer.isBuffer(value) : typeof value === typeNames[field.kind];
  if (!isRight) throw new TypeError(`${path} must be a ${typeNames[field.kind] ?? "Buffer"}.`);
}
