/** How a codec must treat what is not a valid message. */
import { describeFinding } from "../../wire/codec.ts";
import { refused, type Check } from "../under-test.ts";
import { show } from "./compare.ts";
import { levelOf } from "./flaw.ts";
import { IGNORES_LENGTH } from "./mistakes.ts";
import type { MessageProbe } from "../generate/probe.ts";
import { fatalFindings, readFrame } from "./reading.ts";
import { leavesOf } from "../generate/unfit.ts";
import { frameIn, said } from "./valid.ts";

export const refusesFrame: Check = async (tested, probe) => {
  if (!(await tested.takes("decode", probe.schema))) return "void";
  const answer = await tested.decode(probe.frame);
  if (refused(answer) || answer["ignored"] === true) return "passed";
  const { codec } = tested.wire;
  const { code, field } = probe.finding!;
  const fatal = fatalFindings(codec, probe.frame, readFrame(codec, probe.frame));
  const finding = fatal.find((each) => each.code === code) ?? fatal[0];
  return {
    requirement: "codec.refuse",
    level: levelOf(tested.wire, probe, code, field),
    expected: `a refusal: ${finding ? describeFinding(finding) : `the frame's ${code} is wrong`}`,
    received: said(answer),
    field: field ?? finding?.field,
    hint: code === "framing" && codec.syntax === "binary" ? IGNORES_LENGTH : undefined,
  };
};

export const refusesValue: Check<MessageProbe> = async (tested, probe) => {
  if (!(await tested.takes("encode", probe.schema))) return "void";
  const answer = await tested.encode(probe);
  if (refused(answer)) return "passed";
  const leaf = leavesOf(tested.wire.codec, probe).find(({ path }) => path === probe.unfit);
  const frame = frameIn(answer);
  return {
    requirement: "codec.unfit",
    level: levelOf(tested.wire, probe, "value", probe.unfit),
    expected: `a refusal: ${probe.unfit} ${show(leaf?.holder[leaf.name])} does not fit, in ${probe.schema.name}`,
    received: frame ? `a frame of ${frame.length} bytes` : said(answer),
    field: probe.unfit,
    frame,
  };
};

export const ignoresType: Check = async (tested, probe) => {
  if (!(await tested.takes("decode"))) return "void";
  const answer = await tested.decode(probe.frame);
  if (answer["ignored"] === true && !refused(answer)) return "passed";
  const expected = '{"ignored":true}, for a message of an unknown type';
  return { requirement: "codec.extension", level: "must", expected, received: said(answer), field: "MsgType" };
};

export const survives: Check = async (tested, probe) => {
  if (!(await tested.takes("decode", probe.schema))) return "void";
  await tested.decode(probe.frame);
  if (tested.scope.split) await tested.split(probe);
  return "passed";
};
