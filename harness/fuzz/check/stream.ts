/** How a codec must cut a stream into frames. */
import { describeFinding } from "../../wire/codec.ts";
import { Framer } from "../../wire/framer.ts";
import { refused, type Check } from "../under-test.ts";
import { levelOf } from "./flaw.ts";
import { IGNORES_LENGTH } from "./mistakes.ts";
import { said } from "./valid.ts";

const sizes = (frames: readonly string[]): string =>
  frames.length === 0 ? "no frame" : `frames of ${frames.map(({ length }) => length / 2).join(", ")} bytes`;

export const splits: Check = async (tested, probe) => {
  const { codec } = tested.wire;
  const framer = new Framer(codec);
  const whole = framer.push(probe.frame);
  const { failure } = framer;
  if (failure && !(await tested.takes("split"))) return "void";

  const answer = await tested.split(probe);
  const wanted = whole.map((frame) => frame.toString("hex"));
  const got = Array.isArray(answer["frames"]) ? answer["frames"].map((hex) => String(hex).toLowerCase()) : undefined;
  const readable = got && !refused(answer);
  const begins = readable && wanted.every((hex, index) => hex === got[index]);
  const received = readable ? sizes(got) : said(answer);
  if (failure) {
    // To pass over the garbled frame and find the next is as good as an error. To wait for it is not.
    const next = begins && got.length === wanted.length + 1 ? Buffer.from(got.at(-1)!, "hex") : undefined;
    if (refused(answer) || (next && codec.measure(next, 0) === next.length && framer.rest.includes(next)))
      return "passed";
    const expected = `an error after ${framer.offset} bytes: ${describeFinding(failure)}`;
    const level = levelOf(tested.wire, { frame: framer.rest }, failure.code, failure.field);
    return { requirement: "codec.split", level, expected, received, field: failure.field, frame: framer.rest };
  }
  if (begins && got.length === wanted.length) return "passed";
  const extended = whole.some((frame) => codec.decode(frame).findings.some(({ code }) => code === "extension"));
  const cuts = probe.cuts?.length ? `cut at ${probe.cuts.join(", ")}` : "in one piece";
  return {
    requirement: "codec.split",
    level: levelOf(tested.wire, probe, "framing"),
    expected: `${sizes(wanted)}, from ${probe.frame.length} bytes ${cuts}`,
    received: received === sizes(wanted) ? "frames of those sizes, with other bytes" : received,
    hint: extended ? IGNORES_LENGTH : undefined,
  };
};
