/** Time that gatecert loses is never held against a peer, and never excuses one. */
import { expect, test } from "vitest";
import { loadProtocol } from "../harness/protocols/protocols.ts";
import { withProtocolData, omits, overrideMethod, wrongCode } from "../harness/simulator/faults/mutations.ts";
import { suiteOf } from "../harness/scenario/case.ts";
import { omsContext } from "../harness/scenario/oms/under-test.ts";
import { suites } from "./index.ts";
import { must } from "./oms/declare.ts";
import { inMemory } from "./testing/in-memory.ts";

const protocol = await loadProtocol("sse-bond");
const named = (name) => suites.gateway(protocol).filter(({ id }) => id === name);

/** The peer has the fault in its first `faulty` starts, and we freeze once in each of the first `frozen`. */
async function playDuplicate(fault, { frozen, faulty }) {
  let starts = 0;
  const { runCases, clock } = inMemory(protocol, "gateway", {
    mutation: (parts) => (++starts <= faulty ? fault(parts) : parts),
  });
  clock.freezes = () => Math.min(starts, frozen);
  const [{ result }] = await runCases(named("orders.duplicate.same-order"));
  return { ...result, starts };
}

test.each([
  { frozen: 1, faulty: 1, status: "passed", starts: 2 },
  { frozen: 1, faulty: 9, status: "failed", starts: 2 },
  { frozen: 0, faulty: 1, status: "failed", starts: 1 },
  { frozen: 9, faulty: 9, status: "error", starts: 3 },
])("frozen in $frozen plays and unanswered in $faulty, a case is $status", async ({ status, starts, ...given }) => {
  expect(await playDuplicate(omits("orderReject"), given)).toMatchObject({ status, starts });
});

test("a result tells of the play that was set aside", async () => {
  const { setAside } = await playDuplicate(omits("orderReject"), { frozen: 1, faulty: 1 });
  expect(setAside).toEqual([expect.stringMatching(/^Expected .*11270; received none within 5/)]);
});

test("a wrong answer is not played away", async () => {
  const result = await playDuplicate(wrongCode("duplicate"), { frozen: 1, faulty: 1 });
  expect(result).toMatchObject({ status: "failed", starts: 1 });
});

test("our Logon is in time, however much of the wait we lose", async () => {
  const { runCases, clock } = inMemory(protocol, "gateway");
  clock.stalled = () => clock.now() * 1.1;
  const [{ result }] = await runCases(named("session.logon.in-time"));
  expect(result.status).toBe("passed");
});

test.each([
  { graceSeconds: 5, status: "passed" },
  { graceSeconds: 10, status: "error" },
])(
  "a close after $graceSeconds s, in a wait that our stalls drew out, is $status",
  async ({ graceSeconds, status }) => {
    const { runCases, clock } = inMemory(protocol, "gateway", {
      mutation: withProtocolData("session", () => ({ graceSeconds })),
    });
    clock.stalled = () => clock.now() * 0.9;
    const [{ result }] = await runCases(named("session.logout.left-open"));
    expect(result.status).toBe(status);
  },
);

test("a timeout that came late enough passes, however far our stalls drew out the wait", async () => {
  const { runCases, clock } = inMemory(protocol, "gateway", {
    mutation: withProtocolData("session", () => ({ silentIntervals: 2.9 })),
  });
  clock.stalled = () => clock.now() * 0.9;
  const [{ result }] = await runCases(named("session.heartbeat.no-early-timeout"));
  expect(result.status).toBe("passed");
});

test("a timeout that came too soon does not pass because we saw it late", async () => {
  const { runCases, clock } = inMemory(protocol, "gateway", {
    mutation: withProtocolData("session", () => ({ silentIntervals: 1.4 })),
  });
  // The gateway gives up after 7 s. We stand still from just before that until 9 s, when it would have been conforming.
  const after = clock.after.bind(clock);
  const thawed = (at) => (at >= 6900 && at < 9000 ? 9000 : at);
  clock.after = (ms, action) => after(thawed(clock.now() + ms) - clock.now(), action);
  clock.freezes = () => Number(clock.now() >= 9000);
  clock.stalled = () => 2100 * clock.freezes();
  const [{ result }] = await runCases(named("session.heartbeat.no-early-timeout"));
  expect(result).toMatchObject({ status: "failed", setAside: [expect.stringContaining("may have come too soon")] });
});

test.each([
  { heldMs: 6000, status: "error" },
  { heldMs: 100, status: "failed" },
])("an OMS that leaves when its Logon is answered after $heldMs ms is $status", async ({ heldMs, status }) => {
  const late = must("session.logon.late", "logon.wait", async ({ oms, pause }) => {
    const session = await oms.accept();
    await pause(heldMs);
    await session.confirm().expectToStay(1000);
  });
  const mutation = overrideMethod("OmsSession", "begin", function () {
    this.close();
  });
  const cases = suiteOf("oms", omsContext, { late: [late] })(protocol);
  const [{ result }] = await inMemory(protocol, "oms", { mutation }).runCases(cases);
  expect(result.status).toBe(status);
});
