/** Time that gatecert loses is never held against a peer, and never excuses one. */
import { expect, test } from "vitest";
import { loadProtocol } from "../harness/protocols/protocols.ts";
import { omits } from "../harness/simulator/faults/quirks.ts";
import { suites } from "./index.ts";
import { bench } from "./testing/bench.ts";

const protocol = await loadProtocol("sse-bond");
const cases = suites.gateway(protocol).filter(({ id }) => id === "orders.duplicate.same-order");

test.each([
  { frozen: 1, silent: 1, status: "passed", starts: 2 },
  { frozen: 1, silent: 9, status: "failed", starts: 2 },
  { frozen: 0, silent: 1, status: "failed", starts: 1 },
  { frozen: 9, silent: 9, status: "error", starts: 3 },
])("frozen in $frozen plays and unanswered in $silent, a case is $status", async ({ frozen, silent, ...wanted }) => {
  let starts = 0;
  const quirk = (parts) => (++starts <= silent ? omits("refused")(parts) : parts);
  const { play, clock } = bench(protocol, "gateway", { quirk });
  clock.freezes = () => Math.min(starts, frozen);
  const [{ result }] = await play(cases);
  expect({ status: result.status, starts }).toEqual(wanted);
});

test("our Logon is in time, however much of the wait we lose", async () => {
  const { play, clock } = bench(protocol, "gateway");
  clock.stalled = () => clock.now() * 1.1;
  const [{ result }] = await play(suites.gateway(protocol).filter(({ id }) => id === "session.logon.in-time"));
  expect(result.status).toBe("passed");
});
