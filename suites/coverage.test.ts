import { expect, test } from "vitest";
import { loadEveryEdition } from "../harness/protocols/protocols.ts";
import { suites } from "./index.ts";
import { coveragePage } from "./testing/coverage.ts";

const protocols = await loadEveryEdition();

test("docs/coverage.md is current (`npx vitest run suites/coverage -u` makes it again)", async () => {
  await expect(coveragePage(protocols)).toMatchFileSnapshot("../docs/coverage.md");
});

test("a scenario counts once, however many businesses and protocols it is played on", () => {
  const cases = protocols.flatMap(suites.gateway);
  const scenarios = (prefix) => new Set(cases.filter(({ id }) => id.startsWith(prefix)).map((one) => one.scenario));
  expect(scenarios("orders.business.").size).toBe(1);
  expect(scenarios("orders.limit.").size).toBe(3);
});
