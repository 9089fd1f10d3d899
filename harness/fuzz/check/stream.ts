/** How a codec must cut a stream into frames. */
import { say, type Wording } from "../../base/wording.ts";
import type { Answer } from "../../sut/codec-adapter.ts";
import { Framer } from "../../wire/framer.ts";
import { IGNORES_LENGTH } from "../causes/frames.ts";
import type { Mistake } from "../causes/mistake.ts";
import type { Probe } from "../generate/probe.ts";
import { refused, type Check, type CodecUnderTest } from "../under-test.ts";
import { said } from "./answers.ts";
import { misread } from "./decoding.ts";
import { evidenceOf, levelOf, type Flaw } from "./flaw.ts";
import { habitsOf } from "./habits.ts";

const WAITS: Mistake = {
  name: "impossible-length",
  hint: say(
    "A length that no frame can have must be an error at once, and not be waited for",
    "不可能出现的长度须立即报错，不得等待后续字节",
  ),
};
const CUTS: Mistake = {
  name: "depends-on-cuts",
  hint: say(
    "It splits the same bytes rightly in one piece. Keep an unfinished frame, even its header, until the rest comes",
    "同样的字节一次送入时切分正确。不完整的报文（包括不完整的消息头）须保留，待后续字节到达",
  ),
};

function sizes(frames: readonly string[]): Wording {
  const listed = frames.map(({ length }) => length / 2).join(", ");
  return frames.length === 0 ? say("no frame", "没有报文") : say(`frames of ${listed} bytes`, `${listed} 字节的报文`);
}

function framesIn(answer: Answer): string[] | undefined {
  const { frames } = answer;
  return Array.isArray(frames) && !refused(answer) ? frames.map((hex) => String(hex).toLowerCase()) : undefined;
}

export const splits: Check = async (tested, probe) => {
  const { codec } = tested.wire;
  const framer = new Framer(codec);
  const whole = framer.push(probe.frame);
  const { failure } = framer;
  if (failure && !(await tested.takes("split"))) return "void";

  const answer = await tested.split(probe);
  const [wanted, got] = [whole.map((frame) => frame.toString("hex")), framesIn(answer)];
  const received = got ? sizes(got) : said(answer);
  const common = { requirement: "codec.split", op: "split", received } as const;
  if (failure) {
    // To pass over the garbled frame and find the next is as good as an error. To wait for it is not.
    const next = got?.slice(0, -1).join() === wanted.join() ? Buffer.from(got.at(-1) ?? "", "hex") : undefined;
    if (refused(answer) || (next && codec.measure(next, 0) === next.length && framer.rest.includes(next))) return [];
    const { en, zh } = evidenceOf(failure).received;
    const expected = say(`an error after ${framer.offset} bytes: ${en}`, `在 ${framer.offset} 字节之后报错：${zh}`);
    const level = levelOf(tested.wire, { frame: framer.rest }, failure.code, failure.field);
    return traced(tested, { ...common, level, expected, field: failure.field, frame: framer.rest, otherwise: WAITS });
  }
  if (got?.join() === wanted.join()) return [];

  const extended = whole.some((frame) => codec.decode(frame).findings.some(({ code }) => code === "extension"));
  const uncut = framesIn(await tested.split({ frame: probe.frame }));
  const isCuts = uncut?.join() === wanted.join();
  return traced(tested, {
    ...common,
    level: levelOf(tested.wire, probe, "framing"),
    expected: fromStream(sizes(wanted), probe),
    received:
      received.en === sizes(wanted).en
        ? say("frames of those sizes, with other bytes", "长度相同但内容不同的报文")
        : received,
    suspects: isCuts ? [CUTS] : extended ? [IGNORES_LENGTH] : [],
    otherwise: { name: "wrong-frames" },
  });
};

function fromStream({ en, zh }: Wording, { frame, cuts = [] }: Probe): Wording {
  const how =
    cuts.length > 0
      ? say(`cut at ${cuts.join(", ")}`, `在 ${cuts.join("、")} 处分段`)
      : say("in one piece", "一次送入");
  return say(`${en}, from ${frame.length} bytes ${how.en}`, `${zh}（输入 ${frame.length} 字节，${how.zh}）`);
}

/** A framer reads the header as its decoder does, so a mistake there is the same bug. */
async function traced(tested: CodecUnderTest, flaw: Flaw): Promise<Flaw[]> {
  const [schema] = tested.scope.decode;
  const { common = [] } = (schema && (await habitsOf(tested, schema))) ?? {};
  return common.length > 0 ? misread(flaw, { common }, "") : [flaw];
}
