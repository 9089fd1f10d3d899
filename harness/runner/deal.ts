import { BaseSequencer } from "vitest/node";
import { type TestSpecification } from "vitest/node";
import { type Vitest } from "vitest/node";
import type { RunResult } from "../scenario/result.ts";

/** The ids that vitest's own sharding gives a shard, when each is taken for a file. */
export async function shardOf(ids: readonly string[], shard: NonNullable<RunResult["shard"]>): Promise<Set<string>> {
  const sequencer = new BaseSequencer({ config: { root: "/", shard } } as Vitest);
  const dealt = await sequencer.shard(ids.map((moduleId) => ({ moduleId }) as TestSpecification));
  return new Set(dealt.map(({ moduleId }) => moduleId));
}
