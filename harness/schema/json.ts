/** A protocol's messages as plain data, from which a codec in any language can be generated (docs/schema.md). */
import type { WireProtocol } from "../protocols/wire-protocol.ts";
import { widthOf } from "../wire/binary/reader.ts";
import { isScalar, type Field, type Layout, type Schema } from "../wire/schema.ts";

const SCHEMA_FORMAT = 1;

export interface FieldJson {
  readonly name: string;
  readonly type: "text" | "integer" | "decimal" | "data" | "group" | "record" | "messages";
  readonly tag?: number;
  readonly optional?: boolean;
  /** In bytes: exact in a binary layout, and the most that text may have elsewhere. */
  readonly width?: number;
  readonly signed?: boolean;
  readonly digits?: number;
  readonly scale?: number;
  readonly min?: string;
  readonly max?: string;
  readonly format?: string;
  readonly pattern?: string;
  readonly values?: Readonly<Record<string, string>>;
  readonly knownValues?: Readonly<Record<string, string>>;
  readonly reserved?: boolean;
  readonly secret?: boolean;
  readonly operator?: string;
  readonly count?: FieldJson;
  readonly length?: FieldJson;
  readonly fields?: readonly FieldJson[];
  readonly messages?: readonly MessageJson[];
}

export interface MessageJson extends Pick<Schema, "name" | "msgType" | "from" | "section" | "when"> {
  readonly fields: readonly FieldJson[];
}

export interface SchemaJson {
  readonly format: typeof SCHEMA_FORMAT;
  readonly protocol: string;
  readonly edition: string;
  readonly draft?: boolean;
  readonly document: WireProtocol["document"];
  readonly syntax: "binary" | "tag=value";
  readonly byteOrder?: "big-endian";
  readonly beginString?: string;
  readonly encoding: string;
  readonly maxFrame: number;
  readonly header: readonly FieldJson[];
  readonly trailer: readonly FieldJson[];
  readonly messages: readonly MessageJson[];
}

export function schemaJson({ name, edition, draft, document, codec }: WireProtocol): SchemaJson {
  const { syntax, encoding, maxFrame, framing } = codec;
  const binary = syntax === "binary";
  return {
    format: SCHEMA_FORMAT,
    protocol: name,
    edition,
    draft,
    document,
    syntax,
    byteOrder: binary ? "big-endian" : undefined,
    beginString: framing.beginString,
    encoding,
    maxFrame,
    header: layoutJson(framing.header, binary),
    trailer: layoutJson(framing.trailer, binary),
    messages: codec.schemas.map((schema) => messageJson(schema, binary)),
  };
}

function messageJson({ name, msgType, from, section, when, layout }: Schema, binary: boolean): MessageJson {
  return { name, msgType, from, section, when, fields: layoutJson(layout, binary) };
}

function layoutJson(layout: Layout, binary: boolean): FieldJson[] {
  return Object.entries(layout).map(([name, field]) => fieldJson(name, field, binary));
}

function fieldJson(name: string, field: Field, binary: boolean): FieldJson {
  const { tag, optional, format, values, names, unused, secret, operator } = field;
  return {
    name,
    type: field.kind === "long" ? "integer" : field.kind,
    tag,
    optional,
    width: isScalar(field) && (binary || field.kind === "text") ? widthOf(field) : undefined,
    ...detailsOf(field, binary),
    format,
    values,
    knownValues: names,
    reserved: unused,
    secret,
    operator,
  };
}

function detailsOf(field: Field, binary: boolean): Partial<FieldJson> {
  switch (field.kind) {
    case "text":
      return { pattern: field.shape?.pattern.source };
    case "integer":
    case "long":
    case "decimal": {
      const scale = field.kind === "decimal" ? field.places : undefined;
      return {
        signed: field.signed,
        digits: field.digits,
        scale,
        min: field.min?.toString(),
        max: field.max?.toString(),
      };
    }
    case "group": {
      const count = { ...field.count, tag: field.tag };
      return { count: fieldJson(count.name, count, binary), fields: layoutJson(field.layout, binary) };
    }
    default:
      return {
        length: fieldJson(field.length.name, field.length, binary),
        fields: field.kind === "record" ? layoutJson(field.layout, false) : undefined,
        messages: field.kind === "messages" ? field.of.map((schema) => messageJson(schema, false)) : undefined,
      };
  }
}
