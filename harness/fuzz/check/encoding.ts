/** How a codec must encode a valid message. */
import type { Finding } from "../../wire/codec.ts";
import { nameOf } from "../causes/mistake.ts";
import { probeOf, type MessageProbe } from "../generate/probe.ts";
import { refused, type Check, type CodecUnderTest } from "../under-test.ts";
import { frameIn, mismatches, wholeFlaw } from "./answers.ts";
import { wordsIn } from "./compare.ts";
import { evidenceOf, inMessage, levelOf, nameAt, type Flaw } from "./flaw.ts";
import { mend } from "./mend.ts";
import { readFrame } from "./reading.ts";

export const encodes: Check<MessageProbe> = async (tested, probe) => {
  const answer = await tested.encode(probe);
  if (probe.refusable && refused(answer)) return "void";
  const frame = frameIn(answer);
  if (!frame) return [wholeFlaw(tested, probe, "encode", answer)];
  const { structure, values } = flawsOfFrame(tested, probe, frame);
  return [...structure, ...values];
};

/** Bytes other than ours are as good if they break no rule and hold the same values. */
export function flawsOfFrame(
  tested: CodecUnderTest,
  probe: MessageProbe,
  written: Buffer,
): { structure: Flaw[]; values: Flaw[] } {
  if (written.equals(probe.frame)) return { structure: [], values: [] };
  const { wire } = tested;
  const { misframings, frame } = mend(wire.codec, probe, written);
  const misframed = misframings.map(({ code, ...misframing }): Flaw => ({
    ...misframing,
    requirement: "codec.encode",
    level: levelOf(wire, probe, code, misframing.field),
    expected: inMessage(misframing.expected, probe.schema),
    op: "encode",
  }));
  const { structure = [], values = [] } = frame ? flawsWithin(tested, probe, frame) : {};
  const shown = (flaw: Flaw): Flaw => ({ ...flaw, frame: written });
  return { structure: [...misframed, ...structure].map(shown), values: values.map(shown) };
}

/** A wrong value says more than that it is out of range, and less than that its field is misbuilt. */
function flawsWithin(
  tested: CodecUnderTest,
  probe: MessageProbe,
  frame: Buffer,
): Record<"structure" | "values", Flaw[]> {
  const { codec } = tested.wire;
  const { schema, header, fields, findings } = readFrame(codec, frame);
  const held = schema && fields && probeOf(codec, { schema, header, fields }, frame);
  const answer = held && { message: schema.name, header: held.header, fields: held.fields };
  const changed = answer ? mismatches(tested, probe, "encode", answer) : [];

  // A field that is sent under another tag is both missing and unknown, and what cannot be read has one reason.
  const isLost = changed.some(({ otherwise }) => otherwise.name === "field-missing");
  const gravest = findings.filter(({ code, field }) => levelOf(tested.wire, probe, code, field) === "must");
  const told = (held ? findings : [...gravest, ...findings].slice(0, 1)).filter(
    ({ code }) => !isLost || code !== "extension",
  );
  const ofFields = (isValue: boolean): Flaw[] =>
    told.filter(({ code }) => (code === "value") === isValue).map((finding) => unlawful(tested, probe, finding));
  const structure = ofFields(false);
  const values = apartFrom(structure, changed);
  return { structure, values: [...values, ...apartFrom([...structure, ...values], ofFields(true))] };
}

/** A flaw that can only warn does not stand in for one that fails. */
function apartFrom(told: readonly Flaw[], flaws: readonly Flaw[]): Flaw[] {
  const covers = (first: Flaw, { place, level }: Flaw): boolean =>
    first.place === place && (first.level === "must" || level === "should");
  return flaws.filter((flaw) => !told.some((first) => covers(first, flaw)));
}

function unlawful({ wire }: CodecUnderTest, probe: MessageProbe, finding: Finding): Flaw {
  const { code, field, wanted, hint } = finding;
  const { expected, received } = evidenceOf(finding);
  const name = `${code}-${nameOf(wanted.en, [probe.schema.name, ...wordsIn(probe.fields)])}`;
  return {
    requirement: "codec.encode",
    level: levelOf(wire, probe, code, field),
    expected: inMessage(expected, probe.schema),
    received,
    field,
    op: "encode",
    place: nameAt(field) ?? probe.schema.name,
    otherwise: { name, hint: hint },
  };
}
