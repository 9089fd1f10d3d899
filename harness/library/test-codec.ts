/** Runs the vectors and the fuzzer on a codec in the user's own process. */
import { AssertionError } from "node:assert";
import { messageOf, SetupError } from "../base/errors.ts";
import { say, type Language } from "../base/wording.ts";
import { inProcess } from "../fuzz/own-codec.ts";
import { vectorsPlan } from "../fuzz/plans.ts";
import { runPlan } from "../fuzz/run.ts";
import { fuzzCases } from "../fuzz/search/cases.ts";
import { CodecUnderTest } from "../fuzz/under-test.ts";
import { fromJson, isObject } from "../fuzz/vectors/json.ts";
import type { WireProtocol } from "../protocols/wire-protocol.ts";
import { summary } from "../report/summary.ts";
import { exitCode } from "../scenario/verdict.ts";
import type { Answer, Request } from "../sut/codec-adapter.ts";
import { wireOf, type AnyMessage, type Codec } from "./typed-codec.ts";

/** `oms` and `gateway` are the messages that this side sends. */
type Supported<Message extends AnyMessage> = "all" | "oms" | "gateway" | readonly Message["name"][];

/** A user's codec. To throw is to refuse. */
export interface OwnCodec<Message extends AnyMessage> {
  /** By default, all, for each of `encode` and `decode` that is given. */
  readonly encodes?: Supported<Message>;
  readonly decodes?: Supported<Message>;
  encode?(message: Message): Uint8Array;
  /** Undefined for a message of an unknown type. */
  decode?(frame: Buffer): Message | undefined;
  framer?(): (chunk: Buffer) => readonly Uint8Array[];
}

export interface CodecOptions {
  /** By default, 1. */
  readonly seed?: number;
  /** As `--runs` and `--only`. */
  readonly runs?: number;
  readonly only?: readonly string[];
  /** The causes of failure that are known. */
  readonly baseline?: readonly string[];
  readonly lang?: Language;
}

/** Rejects with every bug that it finds, each once. */
export function testCodec<Message extends AnyMessage>(
  codec: Codec<Message>,
  own: OwnCodec<NoInfer<Message>>,
  options?: CodecOptions,
): Promise<void>;
export async function testCodec(
  codec: Codec<AnyMessage>,
  own: OwnCodec<AnyMessage>,
  options: CodecOptions = {},
): Promise<void> {
  const wire = wireOf(codec);
  const { seed = 1, runs, only, baseline, lang = "en" } = options;
  if (!Number.isSafeInteger(seed) || !Number.isSafeInteger(runs ?? 1) || (runs ?? 1) < 1) {
    throw new SetupError(
      say(
        "`seed` and `runs` take whole numbers, and `runs` at least 1.",
        "`seed` 和 `runs` 应为整数，且 `runs` 至少为 1。",
      ),
    );
  }
  const greeting = {
    encode: own.encode && (own.encodes ?? "all"),
    decode: own.decode && (own.decodes ?? "all"),
    split: own.framer !== undefined,
    decimals: "scaled",
  };
  const tested = new CodecUnderTest(
    wire,
    inProcess((request) => answerOrRefuse(wire, own, request), greeting),
  );
  const plan = vectorsPlan(wire, { codec: "testCodec", lang, only, baseline });
  const run = await runPlan(tested, { ...plan, seed, cases: [...fuzzCases(wire, { seed, runs }), ...plan.cases] });
  if (exitCode(run, false) === 0) return;
  const cases = run.cases.map((result) => ({ ...result, rerun: JSON.stringify({ seed, runs, only: [result.id] }) }));
  throw new AssertionError({ message: summary({ ...run, cases }, false), stackStartFn: testCodec });
}

function answerOrRefuse(wire: WireProtocol, own: OwnCodec<AnyMessage>, request: Request): Answer {
  try {
    return answer(wire, own, request);
  } catch (error) {
    return { error: messageOf(error) || "refused" };
  }
}

function answer({ codec }: WireProtocol, own: OwnCodec<AnyMessage>, request: Request): Answer {
  switch (request.op) {
    case "encode": {
      const layout = codec.schemas.find(({ name }) => name === request.message)?.layout ?? {};
      const header = fromJson(codec.header, request.header, { scaled: true });
      const fields = fromJson(layout, request.fields, { scaled: true });
      return { frame: spelt(own.encode?.({ name: request.message, header, fields })) };
    }
    case "decode": {
      const message = own.decode?.(Buffer.from(request.frame, "hex"));
      if (!message) return { ignored: true };
      return { message: message.name, header: spelt(message.header), fields: spelt(message.fields) };
    }
    case "split": {
      const push = own.framer?.();
      // A last, empty chunk lets a framer throw that has first returned the frames before a broken one.
      return { frames: spelt([...request.chunks, ""].flatMap((chunk) => push?.(Buffer.from(chunk, "hex")) ?? [])) };
    }
  }
}

/** A value as an adapter would send it. */
function spelt(value: unknown): unknown {
  if (value instanceof Uint8Array) return Buffer.from(value).toString("hex");
  if (Array.isArray(value)) return value.map(spelt);
  if (isObject(value)) return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, spelt(member)]));
  return typeof value === "number" || typeof value === "bigint" ? String(value) : value;
}
