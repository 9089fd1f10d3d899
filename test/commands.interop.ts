/** The runs that take too long for `npm test`. */
import { describe, expect, test } from "vitest";
import { SOAK } from "../harness/base/testing/soak.ts";
import { freePort, GATEWAY, mock, OMS, only, printed, simulator } from "./testing/command.ts";
import { standingGateway, until, workspace } from "./testing/command.ts";

describe.runIf(SOAK).concurrent("a whole run", () => {
  test("the reference gateway passes through --connect twice in a row", { timeout: 900_000 }, async () => {
    const [user, { address }] = [workspace(), await standingGateway("--profile", "reference")];
    for (const out of ["first", "second"]) {
      const run = await user.certify([...GATEWAY, "--connect", address, "--profile", "reference", "--strict"], { out });
      const unmet = run.cases.filter(({ status, reason }) => status !== "passed" && !/needs a driver/.test(reason));
      expect(unmet.map(({ id, status, reason }) => `${out} ${status} ${id}: ${reason}`)).toEqual([]);
      expect(run).toMatchObject({ exitCode: 0, verdict: "incomplete" });
    }
  });

  test("two shards of the reference OMS merge into `certified`, and one does not", async () => {
    const user = workspace();
    const system = simulator("oms", "--driven --state {dir} --profile reference", "sse-bond");
    const args = ["certify", "oms", "--protocol", "sse-bond", "--run", system, "--driver", "self"];
    for (const n of [1, 2])
      await user.certify([...args, "--profile", "reference", "--shard", `${n}/2`], { out: `${n}` });
    const merged = (...dirs) => user.certify(["report", ...dirs, "--require-complete"]);
    expect(await merged("1", "2")).toMatchObject({ exitCode: 0, verdict: "certified" });
    expect(await merged("1", "1")).toMatchObject({ exitCode: 1, verdict: "incomplete" });
  });
});

describe.concurrent("certify", () => {
  test("a broken `should` is a warning, and under --strict a failure", async () => {
    const id = "platform.break.no-orders";
    const system = simulator("oms", "--driven --fault orders-during-break");
    const args = [...OMS, "--run", system, "--driver", "self", ...only(id)];
    expect(await workspace().certify(args)).toMatchObject({ exitCode: 0, statuses: { [id]: "warned" } });
    expect(await workspace().certify([...args, "--strict"])).toMatchObject({ exitCode: 1, verdict: "failed" });
  });

  test("a baseline entry that now passes fails the run", async () => {
    const user = workspace({ "known.txt": "session.logon.accepted\n" });
    const args = [...GATEWAY, "--run", simulator("gateway"), "--baseline", "known.txt", ...only("session.logon.acc")];
    const run = await user.certify(args);
    expect(run).toMatchObject({ exitCode: 1, staleBaseline: ["session.logon.accepted"] });
    expect(user.read("out/junit.xml")).toContain('name="run.baseline"');
  });

  test.each([
    ["resets", /the connection|a refusal/],
    ["http", /cannot be framed|MsgBodyLen/],
  ])("no case passes on a gateway that answers with %s", async (manner, told) => {
    const run = await workspace().certify([...GATEWAY, "--run", mock(manner)]);
    expect(run).toMatchObject({ exitCode: 1, verdict: "failed" });
    expect(run.cases[0].reason).toMatch(told);
    // Cases that only an earlier edition has are listed too.
    expect(new Set(run.cases.slice(1).map(({ status }) => status))).toEqual(new Set(["not-run", "not-applicable"]));
  });

  test("an OMS of another protocol is named as such", async () => {
    const run = await workspace().certify([
      ...OMS,
      "--run",
      simulator("oms", "", "sse-bond"),
      ...only("session.logon"),
    ]);
    expect(run.exitCode).toBe(2);
    expect(run.stderr).toContain("The OMS speaks sse-bond, not sse-auction");
  });

  test("an OMS that never connects is given up on", async () => {
    const user = workspace({ "p.json": { timing: { startMs: 100 } } });
    const run = await user.certify([...OMS, "--listen", `${await freePort()}`, "--profile", "p.json"]);
    expect(run).toMatchObject({ exitCode: 2, reason: expect.stringMatching(/^No OMS connected to .* within 0.1 s/) });
  });

  test("Ctrl-C, delivered twice as npx does, ends a run whose driver hangs, with its log", async () => {
    const [user, { address }] = [workspace({ "p.json": { timing: { startMs: 3_600_000 } } }), await standingGateway()];
    const driver = "echo thinking >&2; read request; echo $request > asked; sleep 3600";
    const flags = ["--driver", driver, "--profile", "p.json", "--out", "out", ...only("session.logon")];
    const running = user.gatecert([...GATEWAY, "--connect", address, ...flags]);
    await until(() => user.read("asked"));
    process.kill(running.pid, "SIGINT");
    process.kill(running.pid, "SIGINT");
    expect((await running).exitCode).toBe(130);
    expect(user.read(`out/${user.result().cases[0].log}`)).toContain("thinking");
  });
});

describe.concurrent("simulate", () => {
  const oms = (user, address, ...more) =>
    user.gatecert(["simulate", "oms", "--protocol", "sse-auction", "--port", address.split(":")[1], ...more]);

  test("--time sets the platform's state by the timetable", async () => {
    const { address, log } = await standingGateway("--time", "12:00");
    oms(workspace(), address);
    // SSE TDGW Binary (auction) 0.57, 3.2.3: 3 is Break.
    expect(await until(() => /gateway PlatformState .*\n/.exec(log())?.[0])).toContain("PlatformState=3");
  });

  test("--state keeps an OMS's orders over a restart", async () => {
    const [user, { address }] = [workspace(), await standingGateway()];
    const terms = { BizID: "100010", SecurityID: "600000", Account: "A000000001", Side: "1", OrdType: "2" };
    const order = { ...terms, TimeInForce: "0", Price: "10.00", OrderQty: "100" };
    const first = oms(user, address, "--driven", "--state", "state");
    const log = printed(first.stderr);
    first.stdin.write(`${JSON.stringify({ id: 1, op: "place", order })}\n`);
    const ClOrdID = await until(() => /ExecutionReport .* ClOrdID="(\w+)"/.exec(log())?.[1]);
    first.kill();
    await first;

    const second = oms(user, address, "--driven", "--state", "state");
    const answer = printed(second.stdout);
    second.stdin.write(`${JSON.stringify({ id: 1, op: "view", ClOrdID })}\n`);
    expect(JSON.parse(await until(answer)).status).toMatch(/^(open|pending)$/);
  });
});
