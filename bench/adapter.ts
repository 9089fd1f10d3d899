/** How many cases a second go through the codec adapter, to the Python example and back, and are judged. */
import { join } from "node:path";
import fc from "fast-check";
import { packageRoot } from "../harness/base/package.ts";
import { shellWord } from "../harness/base/printable.ts";
import { samples } from "../harness/fuzz/generate/messages.ts";
import { probeOf } from "../harness/fuzz/generate/probe.ts";
import { openCodec } from "../harness/fuzz/run.ts";
import { decodes } from "../harness/fuzz/check/decoding.ts";
import { encodes } from "../harness/fuzz/check/encoding.ts";
import { loadWire } from "../harness/protocols/protocols.ts";
import { Tail } from "../harness/sut/tail.ts";
import { interleaved } from "./measure.ts";
import { rateOfAtLeast, type Row } from "./table.ts";

const PER_MESSAGE = 4;
const ROUNDS = 150;

export async function adapter(): Promise<Row[]> {
  const [rate] = await interleaved(casesPerSecond);
  return [{ work: "Codec cases through the adapter, to the Python example", ...rateOfAtLeast(5000, rate) }];
}

/** Half of the cases decode and half encode, over every message of sse-auction, pipelined as `fuzz` does it. */
async function casesPerSecond(): Promise<number> {
  const wire = await loadWire("sse-auction");
  const codec = `python3 ${shellWord(join(packageRoot, "examples", "codecs", "adapter.py"))}`;
  const tested = await openCodec({ wire, codec }, new Tail());
  try {
    const probes = tested.scope.decode
      .flatMap((schema) => fc.sample(samples(wire, schema), { seed: 1, numRuns: PER_MESSAGE }))
      .map((sample) => probeOf(wire.codec, sample, sample.frame));
    const start = performance.now();
    for (let round = 0; round < ROUNDS; round++) {
      const outcomes = await Promise.all(probes.map((probe) => tested.try(round % 2 ? encodes : decodes, probe)));
      if (outcomes.some((outcome) => outcome === "void" || outcome.length > 0))
        throw new Error("The Python example failed a case.");
    }
    return (ROUNDS * probes.length * 1000) / (performance.now() - start);
  } finally {
    await tested.adapter.stop();
  }
}
