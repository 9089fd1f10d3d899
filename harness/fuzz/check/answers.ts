/** What a codec answered, held against the message that it was given. */
import { say, type Wording } from "../../base/wording.ts";
import type { Answer } from "../../sut/codec-adapter.ts";
import { REFUSES_LONG_TEXT } from "../causes/frames.ts";
import { nameOf, type Mistake } from "../causes/mistake.ts";
import { orderSuspects } from "../causes/order.ts";
import { kindOfDifference, valueSuspects } from "../causes/values.ts";
import type { MessageProbe } from "../generate/probe.ts";
import { leavesOf } from "../generate/unfit.ts";
import type { Direction } from "../scope.ts";
import { refused, type CodecUnderTest } from "../under-test.ts";
import { differences, show, wordsIn, type Difference } from "./compare.ts";
import { inMessage, levelOf, levelsIn, type Flaw } from "./flaw.ts";

export function said({ id, ...answer }: Answer): Wording {
  if (!refused(answer)) return show(answer);
  const why = show(answer["error"]);
  return say(`a refusal: ${why.en}`, `拒绝：${why.zh}`);
}

export function frameIn(answer: Answer): Buffer | undefined {
  const hex = answer["frame"];
  const readable = !refused(answer) && typeof hex === "string" && hex.length % 2 === 0 && !/[^0-9a-f]/i.test(hex);
  return readable ? Buffer.from(hex, "hex") : undefined;
}

/** Undefined if the answer is not the probe's message at all. */
export function differencesIn({ wire }: CodecUnderTest, probe: MessageProbe, answer: Answer): Difference[] | undefined {
  if (refused(answer) || answer["message"] !== probe.schema.name) return undefined;
  return [
    ...differences(wire.codec.header, probe.header, answer["header"]),
    ...differences(probe.schema.layout, probe.fields, answer["fields"]),
  ];
}

/** A flaw of a valid message as a whole. */
export function wholeFlaw(tested: CodecUnderTest, probe: MessageProbe, op: Direction, answer: Answer): Flaw {
  const { name } = probe.schema;
  return {
    requirement: `codec.${op}`,
    level: levelOf(tested.wire, probe, "value"),
    expected:
      op === "decode"
        ? say(`the message ${name}`, `消息 ${name}`)
        : say(`a frame for ${name}, in hex`, `${name} 的报文（十六进制）`),
    received: said(answer),
    op,
    place: name,
    symptom: op === "encode" && refused(answer) && hasLongText(tested, probe) ? REFUSES_LONG_TEXT : undefined,
    otherwise: refused(answer) ? refusal(tested, probe, answer) : { name: "wrong-answer" },
  };
}

/** Whether it has text that a field which is too narrow might not hold. */
function hasLongText({ wire }: CodecUnderTest, probe: MessageProbe): boolean {
  return leavesOf(wire.codec, probe).some(({ field, holder, name }) => {
    const value = holder[name];
    return (
      field.kind === "text" &&
      field.width > 2 &&
      typeof value === "string" &&
      Buffer.byteLength(value) > field.width / 2
    );
  });
}

/** Two refusals are of one bug if the codec gives the same reason. */
function refusal({ causes }: CodecUnderTest, { schema, header, fields }: MessageProbe, { error }: Answer): Mistake {
  const reason = typeof error === "string" ? error : JSON.stringify(error);
  return { name: `refuses-${causes.bounded(nameOf(reason, [schema.name, ...wordsIn([header, fields])]))}` };
}

/** One flaw for each field that is wrong, so that none hides another. */
export function mismatches(tested: CodecUnderTest, probe: MessageProbe, op: Direction, answer: Answer): Flaw[] {
  const all = differencesIn(tested, probe, answer);
  if (!all) return [wholeFlaw(tested, probe, op, answer)];
  if (all.length === 0) return [];
  const levelAt = levelsIn(tested.wire, probe);
  const { codec } = tested.wire;
  const right = { frame: probe.frame, spans: codec.spans(probe.frame) };
  const firsts = [...new Map(all.toReversed().map((difference) => [difference.name, difference])).values()].reverse();
  return firsts.map((difference) => {
    const { path, name } = difference;
    const [wanted, got] = [show(difference.wanted), show(difference.got)];
    return {
      requirement: `codec.${op}`,
      level: levelAt("value", path),
      expected: inMessage(say(`${path} ${wanted.en}`, `${path} ${wanted.zh}`), probe.schema),
      received: say(`${path} ${got.en}`, `${path} ${got.zh}`),
      field: path,
      op,
      place: name,
      suspects: [...orderSuspects(codec, right, op, difference), ...valueSuspects(difference, firsts)],
      otherwise: kindOfDifference(difference),
    };
  });
}
