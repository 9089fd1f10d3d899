/** What our codec makes of some bytes, as a receiver would: framed first, then decoded, then inspected. */
import type { Codec, Decoded, Finding } from "../../wire/codec.ts";
import { Framer } from "../../wire/framer.ts";
import { inspect } from "../../wire/inspect.ts";
import type { Counter, Field } from "../../wire/schema.ts";
import { framing } from "../../wire/tag-value/frame.ts";

export function readFrame(codec: Codec, bytes: Buffer): Decoded {
  const decoded = codec.decode(bytes);
  const framer = new Framer(codec);
  framer.push(bytes);
  const unframed = framer.end();
  const findings = inspect(codec, bytes, decoded);
  return { ...decoded, findings: unframed ? [...findings, unframed] : findings };
}

/** What makes a frame unusable, so that every codec must refuse it. A bad value is left to each codec's judgement. */
export function fatalFindings(codec: Codec, frame: Buffer, { findings, fields }: Decoded): Finding[] {
  const spans = findings.some(({ code }) => code === "layout") ? codec.spans(frame) : [];
  const counters = new Set(spans.filter(({ field }) => isCounter(field)).map(({ path }) => path));
  const counts = ({ field = "", tag }: Finding): boolean => tag === framing.BodyLength.tag || counters.has(field);
  return findings.filter((finding) =>
    finding.code === "layout"
      ? !fields || finding.value.en === "missing" || counts(finding)
      : ["framing", "oversize", "checksum"].includes(finding.code),
  );
}

export function isCounter(field: Field): field is Counter {
  return "name" in field;
}
