/** Finds out how a binary decoder that fails on a valid frame would have it laid out, by offering it other layouts. */
import fc from "fast-check";
import type { Answer } from "../../sut/codec-adapter.ts";
import type { Schema } from "../../wire/schema.ts";
import { wrongSize } from "../causes/frames.ts";
import { bent, combined, commonMisreadings, hasLists, headerSize, nestings } from "../causes/misreadings.ts";
import type { Habits, Misreading } from "../causes/misreadings.ts";
import type { Mistake } from "../causes/mistake.ts";
import { samples } from "../generate/messages.ts";
import { probeOf, type MessageProbe } from "../generate/probe.ts";
import { leavesOf } from "../generate/unfit.ts";
import type { CodecUnderTest } from "../under-test.ts";
import { differencesIn } from "./answers.ts";
import type { Difference } from "./compare.ts";

export interface Learnt {
  /** Those of any message, and that of this one's layout. */
  readonly common: readonly Mistake[];
  readonly own?: Mistake;
  /** Undefined if no frame can be bent to suit it. */
  readonly habits?: Habits;
}

/** The sizes, in bytes, by which a body is tried longer and shorter. */
const EXCESSES = Array.from({ length: 64 }, (_, index) => [index + 1, -index - 1]).flat();
const TELLING_BYTES = 1024;
/** A layout is taken for the codec's own if no more than one value in this many then comes out wrong. */
const TOLERANCE = 8;

export function habitsOf(tested: CodecUnderTest, schema: Schema): Promise<Learnt | undefined> {
  if (tested.wire.codec.syntax !== "binary") return Promise.resolve(undefined);
  return tested.once(`habits ${schema.name}`, () => new Trials(tested, tellingProbe(tested, schema)).learn());
}

/** A message with many different values, in which any shift shows. */
function tellingProbe({ wire }: CodecUnderTest, schema: Schema): MessageProbe {
  const drawn = fc.sample(fc.noBias(samples(wire, schema)), { seed: 0, numRuns: 40 });
  const scored = drawn.map((sample) => {
    const values = wire.codec
      .spans(sample.frame)
      .map(({ offset, length }) => sample.frame.toString("hex", offset, offset + length));
    const telling = new Set(values.filter((hex) => !/^(00|20)*$/.test(hex)));
    return { sample, score: sample.frame.length > TELLING_BYTES ? 0 : telling.size };
  });
  const { sample } = scored.reduce((best, each) => (each.score > best.score ? each : best));
  return probeOf(wire.codec, sample, sample.frame);
}

interface Tried extends Misreading {
  /** Undefined if it did not take the frame. */
  readonly wrong: readonly Difference[] | undefined;
}

const errorsOf = ({ wrong }: Pick<Tried, "wrong">): number => wrong?.length ?? Infinity;

class Trials {
  constructor(
    private readonly tested: CodecUnderTest,
    private readonly probe: MessageProbe,
  ) {}

  async learn(): Promise<Learnt | undefined> {
    const { codec } = this.tested.wire;
    const plain = await this.best([{ mistakes: [], habits: {} }]);
    if (errorsOf(plain) < 2) return undefined;
    const leaves = leavesOf(codec, this.probe).length;
    const explains = (tried: Pick<Tried, "wrong">): boolean =>
      errorsOf(tried) <= Math.min(errorsOf(plain) / 2, 1 + leaves / TOLERANCE);

    for (const { mistake, frame } of nestings(codec, this.probe)) {
      if (explains({ wrong: await this.wrongIn(frame) })) return { common: [], own: mistake };
    }
    const singles = commonMisreadings(codec);
    const pairs = singles.flatMap((first, at) => singles.slice(at + 1).map((second) => combined(first, second)));
    const framed = plain.wrong ? plain : await this.best([plain, ...singles, ...pairs]);
    const learnt = framed.mistakes.length > 0 ? { common: framed.mistakes, habits: framed.habits } : undefined;
    if (errorsOf(framed) < 2) return learnt;

    const resized = await this.resize(framed);
    const isBetter = errorsOf(resized) <= Math.min(errorsOf(framed) / 2, leaves / TOLERANCE);
    return isBetter ? { common: framed.mistakes, own: resized.mistakes.at(-1), habits: resized.habits } : learnt;
  }

  /** The first value that comes out wrong is at the field that is too wide, too narrow or missing, or just after. */
  private async resize(framed: Tried): Promise<Tried> {
    const { codec } = this.tested.wire;
    const { frame, schema } = this.probe;
    const spans = codec.spans(frame).slice(0, -1);
    const before = (index: number): Misreading[] => {
      const after = spans[index - 1]?.path ?? "";
      return EXCESSES.map((excess) =>
        combined(framed, {
          mistakes: [wrongSize(schema.name, excess, after, hasLists(this.probe))],
          habits: { resized: { before: spans[index]?.path, excess } },
        }),
      );
    };
    const taken = framed.wrong ? framed : await this.best(before(spans.length));
    const inBody = (taken.wrong ?? [])
      .map(({ path }) => spans.findIndex((span) => span.path === path && span.offset >= headerSize(codec)))
      .filter((index) => index >= 0);
    const starts = new Set(inBody.slice(0, 2).flatMap((index) => [index, index + 1]));
    return starts.size === 0 ? taken : this.best([...starts].flatMap(before));
  }

  /** The first of those that leave the fewest values wrong. */
  private async best(misreadings: readonly Misreading[]): Promise<Tried> {
    const { codec } = this.tested.wire;
    const tried = await Promise.all(
      misreadings.map(async (each) => ({
        ...each,
        wrong: await this.wrongIn(bent(codec, this.probe.frame, each.habits)),
      })),
    );
    return tried.reduce((best, each) => (errorsOf(each) < errorsOf(best) ? each : best));
  }

  private async wrongIn(frame: Buffer): Promise<Difference[] | undefined> {
    // A crash on a frame that is not valid must not pass for one on a frame that is.
    const answer = await this.tested.decode(frame).catch((): Answer => ({}));
    return differencesIn(this.tested, this.probe, answer);
  }
}
