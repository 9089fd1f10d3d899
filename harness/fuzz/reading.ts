/** What our codec makes of some bytes, as a receiver would: framed first, then decoded, then inspected. */
import type { Codec, Decoded } from "../wire/codec.ts";
import { Framer } from "../wire/framer.ts";
import { inspect } from "../wire/inspect.ts";

export function readFrame(codec: Codec, bytes: Buffer): Decoded {
  const decoded = codec.decode(bytes);
  const framer = new Framer(codec);
  framer.push(bytes);
  const unframed = framer.end();
  const findings = inspect(codec, bytes, decoded);
  return { ...decoded, findings: unframed ? [...findings, unframed] : findings };
}
