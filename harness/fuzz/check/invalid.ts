/** How a codec must treat what is not a valid message. */
import { say, type Wording } from "../../base/wording.ts";
import type { Codec, Finding } from "../../wire/codec.ts";
import { IGNORES_LENGTH } from "../causes/frames.ts";
import type { Mistake } from "../causes/mistake.ts";
import type { MessageProbe } from "../generate/probe.ts";
import { unfitnessOf, type Unfitness } from "../generate/unfit.ts";
import { refused, type Check } from "../under-test.ts";
import { frameIn, said } from "./answers.ts";
import { show } from "./compare.ts";
import { misread } from "./decoding.ts";
import { evidenceOf, levelOf, nameAt, type Flaw } from "./flaw.ts";
import { habitsOf } from "./habits.ts";
import { fatalFindings, readFrame } from "./reading.ts";

const takes = (name: string, en: string, zh: string): Mistake => ({ name: `takes-${name}`, hint: say(en, zh) });

const CHECKSUM = takes("wrong-checksum", "It does not check the whole checksum", "未校验，或未完整校验校验和");
const OVERSIZE = takes("oversize-frame", "It sets no limit on a frame's length", "未限制报文的最大长度");
const MISSING_TAG = takes("missing-tag", "It does not check that every required tag is there", "未检查必填域是否齐全");
const SHORT_BODY = takes(
  "short-body",
  "It does not check that the body holds every field, and just the entries that its counts give",
  "未检查消息体是否包含全部字段，以及条目数是否与计数一致",
);
const FRAMING = takes(
  "wrong-framing",
  "It does not check BeginString, BodyLength and the place of CheckSum",
  "未检查 BeginString、BodyLength 以及 CheckSum 的位置",
);
const UNKNOWN_TYPE: Mistake = {
  name: "later-type",
  hint: say("It must pass over a message type that it does not know", "须跳过无法识别的消息类型"),
};

const unfitMistakes: Readonly<Record<Unfitness, Mistake>> = {
  "long-text": takes(
    "long-text",
    "Text that is too long, in bytes, must be refused and not cut",
    "超长文本（按字节计）须拒绝，不得截断",
  ),
  soh: takes("soh", "SOH in a value would end the field there", "取值中的 SOH 会使该域提前结束"),
  "large-number": takes(
    "large-number",
    "A number that is out of range must be refused and not wrapped",
    "超出范围的数值须拒绝，不得回绕",
  ),
  "extra-place": takes(
    "extra-place",
    "A decimal place too many must be refused and not rounded",
    "多余的小数位须拒绝，不得舍入",
  ),
};

function overlooked({ syntax }: Codec, { code, tag, value }: Pick<Finding, "code"> & Partial<Finding>): Mistake {
  if (code === "checksum") return CHECKSUM;
  if (code === "oversize") return OVERSIZE;
  if (code !== "layout") return syntax === "binary" ? IGNORES_LENGTH : FRAMING;
  return tag !== undefined && value?.en === "missing" ? MISSING_TAG : SHORT_BODY;
}

const refusalOf = ({ en, zh }: Wording): Wording => say(`a refusal: ${en}`, `拒绝：${zh}`);

function described(finding: Finding): Wording {
  const [{ received }, wanted] = [evidenceOf(finding), finding.wanted];
  return say(`${received.en}; wanted ${wanted.en}`, `${received.zh}；应为 ${wanted.zh}`);
}

export const refusesFrame: Check = async (tested, probe) => {
  if (!probe.finding || !(await tested.takes("decode", probe.schema))) return "void";
  const answer = await tested.decode(probe.frame);
  if (refused(answer) || answer["ignored"] === true) return [];
  const { codec } = tested.wire;
  const { code, field } = probe.finding;
  const fatal = fatalFindings(codec, probe.frame, readFrame(codec, probe.frame));
  const finding = fatal.find((each) => each.code === code) ?? fatal[0];
  const why = finding ? described(finding) : say(`the frame has a ${code} finding`, `报文有 ${code} 类问题`);
  const mistake = overlooked(codec, finding?.code === code ? finding : { code });
  const flaw: Flaw = {
    requirement: "codec.refuse",
    level: levelOf(tested.wire, probe, code, field),
    expected: refusalOf(why),
    received: said(answer),
    field: field ?? finding?.field,
    op: "decode",
    place: mistake === MISSING_TAG ? nameAt(field ?? finding?.field) : undefined,
    otherwise: mistake,
  };
  // To a decoder with another layout in mind, this frame may be a valid one.
  const learnt = probe.schema && (await habitsOf(tested, probe.schema));
  const isExplained = learnt && (learnt.common.length > 0 || mistake === SHORT_BODY);
  return isExplained ? misread(flaw, learnt, probe.schema.name) : [flaw];
};

export const refusesValue: Check<MessageProbe> = async (tested, probe) => {
  const unfit = unfitnessOf(tested.wire.codec, probe);
  if (!unfit || !tested.canSpell(unfit.kind) || !(await tested.takes("encode", probe.schema))) return "void";
  const answer = await tested.encode(probe);
  if (refused(answer)) return [];
  const [frame, value, { name }] = [frameIn(answer), show(unfit.value), probe.schema];
  return [
    {
      requirement: "codec.unfit",
      level: levelOf(tested.wire, probe, "value", probe.unfit),
      expected: refusalOf(
        say(`${probe.unfit} ${value.en} does not fit, in ${name}`, `${name} 中的 ${probe.unfit} 容纳不下 ${value.zh}`),
      ),
      received: frame ? say(`a frame of ${frame.length} bytes`, `${frame.length} 字节的报文`) : said(answer),
      field: probe.unfit,
      frame,
      op: "encode",
      place: nameAt(probe.unfit),
      otherwise: unfitMistakes[unfit.kind],
    },
  ];
};

export const ignoresType: Check = async (tested, probe) => {
  if (!(await tested.takes("decode"))) return "void";
  const answer = await tested.decode(probe.frame);
  if (answer["ignored"] === true && !refused(answer)) return [];
  return [
    {
      requirement: "codec.extension",
      level: "must",
      expected: say('{"ignored":true}, for a message of an unknown type', '对未知类型的消息回答 {"ignored":true}'),
      received: said(answer),
      field: "MsgType",
      op: "decode",
      otherwise: UNKNOWN_TYPE,
    },
  ];
};

export const survives: Check = async (tested, probe) => {
  if (!(await tested.takes("decode", probe.schema))) return "void";
  await tested.decode(probe.frame);
  if (tested.scope.split) await tested.split(probe);
  return [];
};
