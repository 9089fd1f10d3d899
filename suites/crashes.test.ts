import { expect, test } from "vitest";
import { verbatim } from "../harness/base/wording.ts";
import { VirtualClock } from "../harness/link/virtual-clock.ts";
import { loadProtocol } from "../harness/protocols/protocols.ts";
import { Run } from "../harness/scenario/run.ts";
import { resolveProfile } from "../harness/settings/profile/resolve.ts";
import { SetupError } from "../harness/base/errors.ts";
import { faultsOf } from "../harness/simulator/faults/index.ts";
import { DriverFailure } from "../harness/sut/system.ts";
import { suites } from "./index.ts";
import { inMemory } from "./testing/in-memory.ts";

const protocol = await loadProtocol("sse-bond");
const [first] = suites.oms(protocol);

/** The statuses of a case in which the system ends so, after a session or before any, and of the case after it. */
async function afterExit(exit, error, established = true) {
  const clock = new VirtualClock();
  const lease = { exit: () => exit && verbatim(exit), driver: async () => undefined, release: async () => "" };
  const target = { shared: false, lease: () => lease };
  const run = new Run({ protocol, role: "oms", profile: resolveProfile(protocol, {}), clock, target, language: "en" });
  const dying = async ({ session }) => {
    session.established = established;
    throw error;
  };
  const records = [];
  for (const steps of [dying, async () => undefined])
    records.push(await clock.run(run.runCase({ ...first, run: steps })));
  return records.map(({ result }) => result.status);
}

test.each([
  ["was ended by SIGSEGV.", new DriverFailure(verbatim("The driver ended.")), true, ["failed", "passed"]],
  ["exited with code 1.", new SetupError(verbatim("The driver printed a stack trace.")), true, ["failed", "passed"]],
  ["exited with code 1.", new SetupError(verbatim("It did not connect.")), false, ["error", "not-run"]],
  [undefined, new DriverFailure(verbatim("The driver hangs.")), true, ["error", "passed"]],
])("a system that %s, with %s", async (exit, error, established, statuses) => {
  expect(await afterExit(exit, error, established)).toEqual(statuses);
});

test("an OMS that closes on a frame in two pieces is told where it was cut", async () => {
  const { mutation } = faultsOf(protocol, "oms").find(({ name }) => name === "reads-the-checksum-early");
  const cases = suites.oms(protocol).filter(({ requirement }) => requirement.id === "link.byte-stream");
  const records = await inMemory(protocol, "oms", { mutation }).runCases(cases, { gate: false });
  const hints = records.flatMap(({ result }) => result.breaches.map(({ hint }) => hint));
  expect(hints).toContainEqual(expect.stringMatching(/was cut after \d+ of its \d+ bytes/));
});
