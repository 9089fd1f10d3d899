import { framed, tradingSession } from "../harness/capture/synthetic/traffic.ts";
import { loadProtocol } from "../harness/protocols/protocols.ts";
import type { Codec, WireMessage } from "../harness/wire/codec.ts";

export interface Sample extends WireMessage {
  readonly codec: Codec;
  readonly frame: Buffer;
  /** The short session that it came in. */
  readonly session: Buffer;
}

/** A frame to decode. The codec reads the whole session first, so that it is not tuned to one kind of message. */
export async function sampleOf(protocolName: string, schemaName: string, edition?: string): Promise<Sample> {
  const protocol = await loadProtocol(protocolName, edition);
  const { codec } = protocol;
  const frames = Array.from(framed(protocol, tradingSession(protocol, 20)), ([, frame]) => frame);
  const read = frames.map((frame) => ({ ...codec.decode(frame), frame }));
  const { schema, header, fields, frame } = read.find(({ schema }) => schema?.name === schemaName)!;
  return { codec, frame, session: Buffer.concat(frames), schema: schema!, header, fields: fields! };
}
