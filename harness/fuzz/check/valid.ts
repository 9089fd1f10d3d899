/** How a codec must treat a valid message. */
import { describeFinding, type Finding } from "../../wire/codec.ts";
import type { Answer } from "../../sut/codec-adapter.ts";
import { refused, type CodecUnderTest, type Check } from "../under-test.ts";
import { differences, show } from "./compare.ts";
import { levelOf, levelsIn, type Flaw } from "./flaw.ts";
import { explainValue, IGNORES_LENGTH, misreadings } from "./mistakes.ts";
import { probeOf, type MessageProbe } from "../generate/probe.ts";
import { readFrame } from "./reading.ts";

type Mismatch = Omit<Flaw, "requirement">;

export function said({ id, ...answer }: Answer): string {
  return refused(answer) ? `a refusal: ${show(answer["error"])}` : show(answer);
}

function whole(tested: CodecUnderTest, probe: MessageProbe, expected: string, received: string): Mismatch {
  return { level: levelOf(tested.wire, probe, "value"), expected, received };
}

/** How a decoded message differs from the probe's. */
function mismatch(tested: CodecUnderTest, probe: MessageProbe, answer: Answer): Mismatch | undefined {
  const { name, layout } = probe.schema;
  if (refused(answer) || answer["message"] !== name) return whole(tested, probe, `the message ${name}`, said(answer));
  const all = [
    ...differences(tested.wire.codec.header, probe.header, answer["header"]),
    ...differences(layout, probe.fields, answer["fields"]),
  ];
  if (all.length === 0) return undefined;
  // A field that can only warn must not hide a later one that fails.
  const levelAt = levelsIn(tested.wire, probe);
  const difference = all.find(({ path }) => levelAt("value", path) === "must") ?? all[0]!;
  const { path, wanted, got } = difference;
  return {
    level: levelAt("value", path),
    expected: `${path} ${show(wanted)}, in ${name}`,
    received: `${path} ${show(got)}`,
    field: path,
    hint: explainValue(difference),
  };
}

export const decodes: Check<MessageProbe> = async (tested, probe) => {
  const answer = await tested.decode(probe.frame);
  if (probe.refusable && refused(answer)) return "void";
  const wrong = mismatch(tested, probe, answer);
  if (!wrong) return "passed";
  if (probe.extended) return { ...wrong, requirement: "codec.extension", hint: wrong.hint ?? IGNORES_LENGTH };
  return { ...wrong, requirement: "codec.decode", hint: (await misreadingTaken(tested, probe)) ?? wrong.hint };
};

/** A codec that takes the frame of a misreading, which is no valid frame, has made that misreading. */
async function misreadingTaken(tested: CodecUnderTest, probe: MessageProbe): Promise<string | undefined> {
  const { codec } = tested.wire;
  for (const { frame, hint } of misreadings(codec, probe)) {
    if (readFrame(codec, frame).findings.length === 0) continue;
    // A crash on this frame must not pass for one on the probe's.
    const answer = await tested.decode(frame).catch((): Answer => ({}));
    const taken = !refused(answer) && answer["message"] === probe.schema.name;
    if (taken && differences(codec.header, probe.header, answer["header"]).length === 0) return hint;
  }
  return undefined;
}

export function frameIn(answer: Answer): Buffer | undefined {
  const hex = answer["frame"];
  const readable = !refused(answer) && typeof hex === "string" && hex.length % 2 === 0 && !/[^0-9a-f]/i.test(hex);
  return readable ? Buffer.from(hex, "hex") : undefined;
}

/** Bytes other than ours are as good if they break no rule and hold the same values. */
export const encodes: Check<MessageProbe> = async (tested, probe) => {
  const { codec } = tested.wire;
  const answer = await tested.encode(probe);
  if (probe.refusable && refused(answer)) return "void";
  const frame = frameIn(answer);
  if (!frame)
    return {
      ...whole(tested, probe, `a frame for ${probe.schema.name}, in hex`, said(answer)),
      requirement: "codec.encode",
    };
  if (frame.equals(probe.frame)) return "passed";

  const { schema, header, fields, findings } = readFrame(codec, frame);
  const held = schema && fields && probeOf(codec, { schema, header, fields }, frame);
  const flaws = findings.map((finding) => unlawful(tested, probe, finding));
  const changed = held && mismatch(tested, probe, { message: schema.name, header: held.header, fields: held.fields });
  // A value that is wrong says more than that it is out of range, and less than that the frame is.
  const misbuilt = flaws.filter((_, index) => findings[index]!.code !== "value");
  const candidates = [...misbuilt, ...(changed ? [changed] : []), ...flaws];
  const wrong = candidates.find(({ level }) => level === "must") ?? candidates[0];
  if (!wrong) return "passed";
  const misreading = misreadings(codec, probe).find((mistaken) => mistaken.frame.equals(frame));
  return { ...wrong, requirement: "codec.encode", frame, hint: misreading?.hint ?? wrong.hint };
};

function unlawful(tested: CodecUnderTest, probe: MessageProbe, finding: Finding): Mismatch {
  const { code, field, wanted, hint } = finding;
  const [received = ""] = describeFinding(finding).split("; wanted ");
  const expected = `${field ? `${field}: ` : ""}${wanted}, in ${probe.schema.name}`;
  return { level: levelOf(tested.wire, probe, code, field), expected, received, field, hint };
}

export const roundTrips: Check<MessageProbe> = async (tested, probe) => {
  const frame = frameIn(await tested.encode(probe));
  if (!frame) return "void";
  const answer = await tested.decode(frame);
  if (probe.refusable && refused(answer)) return "void";
  const wrong = mismatch(tested, probe, answer);
  return wrong
    ? { ...wrong, requirement: "codec.decode", received: `${wrong.received}, from its own frame`, frame }
    : "passed";
};
