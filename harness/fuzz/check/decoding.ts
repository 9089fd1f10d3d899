/** How a codec must decode a valid frame. A failure is traced to the simplest input that has it, so it has one cause. */
import { say } from "../../base/wording.ts";
import type { Answer } from "../../sut/codec-adapter.ts";
import { IGNORES_LENGTH } from "../causes/frames.ts";
import { bent } from "../causes/misreadings.ts";
import { isTelling, type Mistake } from "../causes/mistake.ts";
import type { MessageProbe } from "../generate/probe.ts";
import { refused, type Check, type CodecUnderTest } from "../under-test.ts";
import { fromJson } from "../vectors/json.ts";
import { differencesIn, frameIn, mismatches } from "./answers.ts";
import { flawsOfFrame } from "./encoding.ts";
import type { Flaw } from "./flaw.ts";
import { habitsOf, type Learnt } from "./habits.ts";

const UNKNOWN_TAG: Mistake = {
  name: "later-field",
  hint: say("It must pass over a field that it does not know", "须跳过无法识别的字段"),
};
const OTHER_SPELLING: Mistake = {
  name: "one-spelling-only",
  hint: say(
    "It reads the same values when they are written another way. Outside a group, tags may come in any order",
    "同样的取值换一种写法即可解码。重复组之外的域可按任意顺序出现",
  ),
};
const OWN_FRAME: Mistake = {
  name: "own-frame",
  hint: say("Its encoder writes a valid frame that its decoder cannot read", "编码器写出的合法报文，解码器却无法读回"),
};

export const decodes: Check<MessageProbe> = async (tested, probe) => {
  const answer = await tested.decode(probe.frame);
  if (probe.refusable && refused(answer)) return "void";
  const flaws = mismatches(tested, probe, "decode", answer);
  if (flaws.length === 0) return [];
  const plain = plainFrame(tested, probe);
  if (plain.equals(probe.frame)) return traced(tested, probe, answer, flaws);

  const usual = { ...probe, frame: plain };
  const usualAnswer = await tested.decode(plain);
  const usualFlaws = mismatches(tested, usual, "decode", usualAnswer);
  const own = gravest(flaws.filter((flaw) => !usualFlaws.some(({ field }) => field === flaw.field)));
  const shared = usualFlaws.length === 0 ? [] : await traced(tested, usual, usualAnswer, usualFlaws);
  const shown = shared.map((flaw) => ({ frame: plain, ...flaw }));
  if (!own || isMisframed(shared)) return shown;
  if (!probe.extended) return [...shown, putDownTo(own, OTHER_SPELLING)];
  const { findings } = tested.wire.codec.decode(probe.frame);
  const isLonger = findings.some(({ code, tag }) => code === "extension" && tag === undefined);
  return [...shown, { ...putDownTo(own, isLonger ? IGNORES_LENGTH : UNKNOWN_TAG), requirement: "codec.extension" }];
};

export const roundTrips: Check<MessageProbe> = async (tested, probe) => {
  const frame = frameIn(await tested.encode(probe));
  if (!frame) return "void";
  const answer = await tested.decode(frame);
  if (probe.refusable && refused(answer)) return "void";
  const own = gravest(mismatches(tested, probe, "decode", answer));
  if (!own) return [];
  const { structure, values } = flawsOfFrame(tested, probe, frame);
  const decoded = await decodes(tested, probe);
  const known = [...structure, ...values, ...(decoded === "void" ? [] : decoded)];
  return known.length > 0 ? known : [{ ...putDownTo(own, OWN_FRAME), frame }];
};

/** The frame that our encoder writes for the probe's values. */
function plainFrame({ wire: { codec } }: CodecUnderTest, { schema, header, fields }: MessageProbe): Buffer {
  return codec.encode({ schema, header: fromJson(codec.header, header), fields: fromJson(schema.layout, fields) });
}

function gravest(flaws: readonly Flaw[]): Flaw | undefined {
  return flaws.find(({ level }) => level === "must") ?? flaws[0];
}

function isMisframed(flaws: readonly Flaw[]): boolean {
  return flaws.some(({ doubt }) => doubt !== undefined);
}

function putDownTo(flaw: Flaw, mistake: Mistake, place?: string): Flaw {
  return { ...flaw, place, suspects: [], otherwise: mistake };
}

/** The flaw as evidence of each mistake that a decoder has been found to make in laying out the message. */
export function misread(flaw: Flaw, { common, own }: Learnt, message: string): Flaw[] {
  const placed = own ? [putDownTo(flaw, own, message)] : [];
  return [...common.map((mistake) => putDownTo(flaw, mistake)), ...placed].map((each) => ({ ...each, doubt: 0 }));
}

/** One mistake in layout garbles many values. It is told in their place, and a frame that suits it shows the rest. */
async function traced(tested: CodecUnderTest, probe: MessageProbe, answer: Answer, flaws: Flaw[]): Promise<Flaw[]> {
  const [first, learnt] = [gravest(flaws), await habitsOf(tested, probe.schema)];
  if (!first) return [];
  if (!learnt)
    return differencesIn(tested, probe, answer) ? flaws : ((await sharedWithEncoder(tested, probe, first)) ?? flaws);
  const told = misread(first, learnt, probe.schema.name);
  // A narrow header cannot hold every sequence number, and a layout that can only warn is no ground for more.
  if (!learnt.habits || learnt.habits.narrowed || first.level === "should") return told;
  const frame = bent(tested.wire.codec, probe.frame, learnt.habits);
  const suited = await tested.decode(frame).catch((): Answer => ({}));
  const rest = differencesIn(tested, probe, suited) ? mismatches(tested, probe, "decode", suited) : [];
  const { resized } = learnt.habits;
  if (!resized) return [...told, ...rest];
  // Padding leaves in doubt just where the size is wrong, so only a known mistake, away from there, is a second bug.
  const paths = tested.wire.codec.spans(probe.frame).map(({ path }) => path);
  const at = resized.before === undefined ? paths.length - 1 : paths.indexOf(resized.before);
  const isApart = ({ field = "", suspects = [] }: Flaw): boolean =>
    Math.abs(paths.indexOf(field) - at) > 1 && suspects.some(isTelling);
  return [...told, ...rest.filter(isApart)];
}

/** A decoder that refuses the right frame, and takes its own encoder's misbuilt one, has the encoder's bug. */
async function sharedWithEncoder(tested: CodecUnderTest, probe: MessageProbe, flaw: Flaw): Promise<Flaw[] | undefined> {
  if (!tested.scope.encode.includes(probe.schema)) return undefined;
  const frame = frameIn(await tested.encode(probe));
  const { structure = [] } = frame ? flawsOfFrame(tested, probe, frame) : {};
  if (!frame || structure.length === 0) return undefined;
  const answer = await tested.decode(frame);
  if (!differencesIn(tested, probe, answer)) return undefined;
  return structure.map(({ place, suspects, otherwise, doubt = 0 }) => ({ ...flaw, place, suspects, otherwise, doubt }));
}
