import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { first, SOAK } from "../harness/base/testing/soak.ts";
import { loadEveryEdition, loadProtocol } from "../harness/protocols/protocols.ts";
import { playDays } from "../harness/scenario/days/days.ts";
import { matchingDays, recoveryDays, requestDays } from "../harness/scenario/gateway/days/plans.ts";
import { readSavedDays, saveDay } from "../harness/settings/saved-days.ts";
import { faultsOf } from "../harness/simulator/faults/index.ts";
import { suites } from "./index.ts";
import { except, inMemory } from "./testing/in-memory.ts";
import { seededVariants } from "./testing/seeded.ts";

const auction = await loadProtocol("sse-auction");
const trading = SOAK ? (await loadEveryEdition()).filter(({ marketData }) => !marketData) : [auction];
const daysOf = (protocol) => suites.gateway(protocol).filter(({ topic }) => topic === "days");
const scratch = mkdtempSync(join(tmpdir(), "gatecert-days-"));
afterAll(() => rmSync(scratch, { recursive: true }));

describe.each(trading)("$name $edition", (protocol) => {
  test.each(first(1, [matchingDays, recoveryDays, requestDays]))(
    "every pair meets in $name",
    { timeout: 60_000 },
    async (plan) => {
      let unmet;
      const run = async (runtime) => void (unmet = (await playDays(runtime, plan)).unmetPairs());
      const records = await inMemory(protocol, "gateway").runCases([{ ...daysOf(protocol)[0], run }]);
      expect(except(records, "passed")).toEqual({});
      expect(unmet).toEqual([]);
      expect(records[0].result.depth.orders).toBeGreaterThan(300);
      expect(records[0].result.depth.reconnects).toBeGreaterThan(2);
    },
  );
});

test.runIf(SOAK).each(seededVariants(trading, "gateway"))(
  "$name passes the days of $protocol.name $protocol.edition on seed $seed",
  { timeout: 0 },
  async ({ protocol, mutation, seed }) => {
    const records = await inMemory(protocol, "gateway", { mutation, seed, strict: true }).runCases(daysOf(protocol));
    expect(except(records, "passed")).toEqual({});
  },
);

test("a failure is shrunk, told, saved, and tried first by a later run", { timeout: 60_000 }, async () => {
  const { mutation } = faultsOf(auction, "gateway").find(({ name }) => name === "sells-stop-one-level-short");
  const cases = daysOf(auction).filter(({ id }) => id === "orders.days.matching");
  const play = async (days) => (await inMemory(auction, "gateway", { mutation, days }).runCases(cases))[0].result;
  const folder = join(scratch, "found");

  const found = await play({ save: (day) => saveDay(folder, day, []) });
  const saved = readSavedDays(folder);
  expect(saved).toMatchObject([{ plan: "gateway-matching" }]);
  expect(saved[0].steps.length).toBeLessThan(4);
  expect(JSON.stringify(saved[0].steps)).toContain("sell");
  const [{ requirement, hint, story }] = found.breaches;
  expect(requirement).toBe("trade.priority");
  expect(hint).toContain(`Saved as ${folder}`);
  expect(story.map(({ en }) => en).join("\n")).toMatch(/-> NewOrderSingle[^]*<- ExecutionReport[^]*\nExpected /);

  const second = await play({ saved, shrinkTries: 0 });
  expect(second.status).toBe("failed");
  expect(second.depth.orders).toBeLessThan(40);
});

test("a saved day reads the same in UTF-16, and one of a later format is refused", () => {
  const [folder, day] = [join(scratch, "files"), { plan: "gateway-matching", steps: [{ do: "order", lots: 2 }] }];
  const path = saveDay(folder, day, ["经过"]);
  const text = readFileSync(path, "utf8");
  writeFileSync(path, `\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
  expect(readSavedDays(folder)).toEqual([day]);
  writeFileSync(path, text.replace('"format": 1', '"format": 2'));
  expect(() => readSavedDays(folder)).toThrow(/format 2/);
});
