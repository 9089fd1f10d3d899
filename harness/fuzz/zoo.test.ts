import { expect, test } from "vitest";
import { SOAK } from "../base/testing/soak.ts";
import { summary } from "../report/summary.ts";
import { runWrapped } from "./testing/runs.ts";
import { severalFaults, zoo } from "./testing/zoo.ts";

const seeds = Array.from({ length: SOAK ? 50 : 1 }, (_, index) => index + 1);

// A case draws the same inputs alone as in a whole run, so one case of the default run stands for it.
test.each(zoo)("a codec for $protocol that $name fails $caughtBy", async ({ protocol, fault, caughtBy, hint }) => {
  for (const seed of seeds) {
    const { verdict, cases } = await runWrapped({ protocol, fault, seed, only: [caughtBy], stopsAtFailure: true });
    expect(verdict, `seed ${seed}: ${cases[0].reason}`).toBe("failed");
    const [breach] = cases[0].breaches;
    // A fault that merely threw would be caught for the wrong reason.
    expect(breach.requirement === "codec.survive", cases[0].reason).toBe(caughtBy === "codec.survive.damage");
    if (hint) expect(breach.hint ?? "no hint", `seed ${seed}: ${cases[0].reason}`).toMatch(hint);
  }
});

test.each(severalFaults)("a codec that $names has each bug reported once", async ({ protocol, fault, hints }) => {
  for (const seed of seeds.slice(0, 5)) {
    const run = await runWrapped({ protocol, fault, seed, runs: SOAK ? undefined : 100 });
    const blocks = summary(run, false).split("\n\n");
    const told = blocks
      .filter((block) => block.startsWith("FAIL"))
      .map((block) => /Hint +(.*)/.exec(block)?.[1] ?? block);
    expect(told).toHaveLength(hints.length);
    expect(told).toEqual(expect.arrayContaining(hints.map((hint) => expect.stringMatching(hint))));
  }
});
