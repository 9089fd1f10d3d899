import { framed, tradingSession } from "../harness/capture/synthetic/traffic.ts";
import type { Protocol } from "../harness/protocols/protocol.ts";
import type { Codec, WireMessage } from "../harness/wire/codec.ts";

export interface Sample extends WireMessage {
  readonly codec: Codec;
  readonly frame: Buffer;
  /** It, and the later frames of its schema. */
  readonly alike: readonly Buffer[];
  /** The session that it came in. */
  readonly session: Buffer;
}

/** A frame to decode. The codec reads the whole session first, so that it is not tuned to one kind of message. */
export function sampleOf(protocol: Protocol, schemaName: string, orders = 20): Sample {
  const { codec } = protocol;
  const frames = Array.from(framed(protocol, tradingSession(protocol, orders)), ([, frame]) => frame);
  const alike = frames.filter((frame) => codec.decode(frame).schema?.name === schemaName);
  const frame = alike[0]!;
  const { schema, header, fields } = codec.decode(frame);
  return { codec, frame, alike, session: Buffer.concat(frames), schema: schema!, header, fields: fields! };
}
