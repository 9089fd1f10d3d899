import type { Codec, Finding, WireMessage } from "../../wire/codec.ts";
import { toJson, type JsonFields } from "../../wire/render.ts";
import type { Schema } from "../../wire/schema.ts";

/** One input for a codec, with what is known of it. Vectors and generated inputs are judged alike. */
export interface Probe {
  readonly frame: Buffer;
  readonly schema?: Schema;
  readonly header?: JsonFields;
  readonly fields?: JsonFields;
  /** It holds a value that its type allows and its business may not. A codec may refuse it, but not get it wrong. */
  readonly refusable?: boolean;
  /** The frame has trailing unknown fields or, without a schema, an unknown type. */
  readonly extended?: boolean;
  /** The frame is invalid in this way. */
  readonly finding?: Pick<Finding, "code" | "field">;
  /** The bytes were changed at random: any answer will do. */
  readonly damaged?: boolean;
  /** The bytes are a stream, which arrives cut at these offsets. */
  readonly cuts?: readonly number[];
  /** The path of a value that does not fit its field. The bytes are those from before it was put in. */
  readonly unfit?: string;
}

/** A probe of a whole message. */
export type MessageProbe = Probe & Required<Pick<Probe, "schema" | "header" | "fields">>;

export function probeOf(codec: Codec, { schema, header, fields }: WireMessage, frame: Buffer): MessageProbe {
  return { frame, schema, header: toJson(codec.header, header, true), fields: toJson(schema.layout, fields, true) };
}
