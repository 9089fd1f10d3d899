/** A codec under test: its protocol, what it declares, whether its refusals mean anything, and what it has got wrong. */
import fc from "fast-check";
import { say, type Wording } from "../base/wording.ts";
import type { WireProtocol } from "../protocols/wire-protocol.ts";
import { Broken, Unasked, type Answer, type CodecAdapter, type Request } from "../sut/codec-adapter.ts";
import type { Schema } from "../wire/schema.ts";
import { Causes } from "./causes/causes.ts";
import { nameOf, type Mistake } from "./causes/mistake.ts";
import { wordsIn } from "./check/compare.ts";
import type { Flaw, Outcome } from "./check/flaw.ts";
import { samples } from "./generate/messages.ts";
import { probeOf, type MessageProbe, type Probe } from "./generate/probe.ts";
import type { Unfitness } from "./generate/unfit.ts";
import { scopeOf, type Scope } from "./scope.ts";
import { Spelling } from "./spelling.ts";

export type Check<P extends Probe = Probe> = (tested: CodecUnderTest, probe: P) => Promise<Outcome>;

export const HANG: Mistake = {
  name: "hang",
  hint: say(
    "Does it flush its output, and can a length or count keep it in a loop?",
    "是否刷新了输出？长度或计数是否会使其陷入循环？",
  ),
};
const STRAY: Mistake = {
  name: "stray-output",
  hint: say(
    "Standard output is for answers alone. Logs belong on standard error",
    "标准输出只用于应答，日志请写到标准错误",
  ),
};

export class CodecUnderTest {
  readonly scope: Scope;
  readonly causes = new Causes();
  /** The bugs whose input has been shrunk in this run, or came from the corpus. */
  readonly kept = new Set<string>();
  /** While a failure shrinks, a hang is not waited out. */
  hasty = false;
  private readonly spelling: Spelling;
  private readonly learnt = new Map<string, Promise<unknown>>();

  constructor(
    readonly wire: WireProtocol,
    readonly adapter: CodecAdapter,
    readonly signal?: AbortSignal,
  ) {
    this.scope = scopeOf(wire, adapter.greeting);
    this.spelling = new Spelling(wire.codec, adapter.greeting);
  }

  /** Why nothing more can be tried. */
  get halted(): Wording | undefined {
    return this.signal?.aborted ? say("The run was interrupted.", "运行被中断。") : this.adapter.abandoned;
  }

  async decode(frame: Buffer): Promise<Answer> {
    return this.spelling.read(await this.call({ op: "decode", frame: frame.toString("hex") }));
  }

  encode(probe: MessageProbe): Promise<Answer> {
    const { name, msgType } = probe.schema;
    return this.call({ op: "encode", message: name, msgType, ...this.spelling.write(probe) });
  }

  split({ frame, cuts = [] }: Probe): Promise<Answer> {
    const chunks = [0, ...cuts].map((start, index) => frame.toString("hex", start, cuts[index]));
    return this.call({ op: "split", chunks: chunks.filter((chunk) => chunk !== "") });
  }

  /** A scaled integer cannot have a decimal place too many. */
  canSpell(unfitness: Unfitness | undefined): boolean {
    return unfitness !== "extra-place" || !this.spelling.scaled;
  }

  /** Whether it takes a valid message of this kind. A codec that refuses everything proves nothing by refusing. */
  async takes(op: Request["op"], schema: Schema | undefined = this.scope.decode[0]): Promise<boolean> {
    if (!schema) return false;
    return this.once(`${op} ${schema.name}`, async () => {
      const [sample] = fc.sample(samples(this.wire, schema), { seed: 0, numRuns: 1 });
      if (!sample) return false;
      const probe = probeOf(this.wire.codec, sample, sample.frame);
      const answer = await (op === "decode" ? this.decode(probe.frame) : this[op](probe)).catch((error: unknown) => {
        throw error instanceof Broken ? onValid(error, schema) : error;
      });
      return (
        !refused(answer) && Boolean(answer[({ decode: "message", encode: "frame", split: "frames" } as const)[op]])
      );
    });
  }

  /** Asks the codec a question once in a run, unless it never came to be asked. */
  once<T>(question: string, ask: () => Promise<T>): Promise<T> {
    const known = this.learnt.get(question) as Promise<T> | undefined;
    if (known) return known;
    const asked = ask().catch((error: unknown) => {
      if (error instanceof Unasked) this.learnt.delete(question);
      throw error;
    });
    this.learnt.set(question, asked);
    return asked;
  }

  /** Runs a check. A crash or a hang is a flaw like any other. */
  async try<P extends Probe>(check: Check<P>, probe: P): Promise<Outcome> {
    try {
      return await check(this, probe);
    } catch (error) {
      if (error instanceof Unasked) return "void";
      if (!(error instanceof Broken)) throw error;
      return [this.flawOf(error, probe)];
    }
  }

  private flawOf({ wording, breakage, op }: Broken, { schema, header, fields, unfit, finding }: Probe): Flaw {
    const crash = (): Mistake => {
      const name = nameOf(breakage.lastWords ?? "", [schema?.name ?? "", ...wordsIn([header, fields])]);
      return { name: `crash-${this.causes.bounded(name)}`, hint: CRASH_HINT };
    };
    return {
      requirement: "codec.survive",
      level: "must",
      expected: schema ? say(`an answer, for ${schema.name}`, `对 ${schema.name} 的应答`) : say("an answer", "应答"),
      received: wording,
      field: unfit ?? finding?.field,
      op,
      otherwise: breakage.kind === "crash" ? crash() : { hang: HANG, stray: STRAY }[breakage.kind],
    };
  }

  private call(request: Request): Promise<Answer> {
    return this.adapter.call(request, this.hasty);
  }
}

const CRASH_HINT = say(
  'To refuse an input, answer {"error":"why"} and go on',
  '拒绝某个输入时，请回答 {"error":"原因"} 并继续运行',
);

function onValid({ breakage, op }: Broken, { name }: Schema): Broken {
  const { en, zh } = breakage.what;
  const what = say(`${en} (on a valid ${name}, sent first)`, `${zh}（发生在先行发送的合法 ${name} 上）`);
  return new Broken({ ...breakage, what }, op);
}

/** Serialisers often write every member, so a null or empty error is none. */
export function refused(answer: Answer): boolean {
  return Boolean(answer["error"]);
}
