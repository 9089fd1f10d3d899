import { describe, expect, test } from "vitest";
import { freePort, GATEWAY, mock, only, simulator, until, workspace } from "./testing/command.ts";

describe.concurrent("no case passes, and no baseline helps, on a gateway that", () => {
  test.each([
    ["stays mute", "mute", 200, "none within 0.2 s"],
    ["closes every connection", "closes", 60_000, "the connection"],
  ])("%s", async (_, manner, replyMs, told) => {
    const user = workspace({ "p.json": { timing: { replyMs } }, "known.txt": "session.logon.accepted" });
    const flags = ["--profile", "p.json", "--baseline", "known.txt", ...only("session.")];
    const run = await user.certify([...GATEWAY, "--run", mock(manner), ...flags]);
    const [first, ...rest] = run.cases;
    expect(run).toMatchObject({ exitCode: 1, verdict: "failed" });
    expect(first.reason).toContain(told);
    expect(new Set(rest.map(({ status, reason }) => `${status} ${reason}`))).toEqual(
      new Set([`not-run No session could be set up. ${first.reason}`]),
    );
  });
});

describe.concurrent("finished results survive, and no child does", () => {
  // It works twice. Then it freezes, behind a script, and both ignore SIGTERM.
  const system = `echo >> starts; if [ $(wc -l < starts) -le 2 ]; then exec ${simulator("gateway")}; fi
    trap '' TERM; ${mock("stubborn")}; true`;
  const cases = ["accepted", "comp-id", "trade-date", "old-version"].map((name) => `session.logon.${name}`);

  test.each([
    ["SIGINT", 130, "The run was interrupted."],
    ["SIGTERM", 143, "The run was interrupted."],
    ["SIGKILL", undefined, "The run did not finish."],
  ])("%s in the third case", async (signal, exitCode, reason) => {
    const earlier = { "out/report/index.html": '<meta name="generator" content="gatecert">Certified' };
    const user = workspace({ ...earlier, "p.json": { timing: { replyMs: 3_600_000 } } });
    const flags = ["--profile", "p.json", "--jobs", "1", "--out", "out", ...only(...cases)];
    const running = user.gatecert([...GATEWAY, "--run", system, ...flags]);
    const port = await until(() => parseInt(user.read("ports")));
    await until(() => user.result().statuses[cases[1]] === "passed");
    expect(user.filesIn("out/report")).toEqual([]);
    process.kill(running.pid, signal);

    expect((await running).exitCode).toBe(exitCode);
    const result = user.result();
    expect(result.verdict).toBe("incomplete");
    expect(Object.values(result.statuses)).toEqual(["passed", "passed", "not-run", "not-run"]);
    expect(result.cases[3].reason).toBe(reason);
    if (signal === "SIGKILL") return void (await until(() => freePort(port)));
    expect(await freePort(port)).toBe(port);
    expect(user.read("out/report/index.html")).toContain(cases[1]);
  });
});

test.concurrent("two runs at once keep apart, and the system gets the user's environment", async () => {
  const user = workspace();
  const system = `echo {port} {dir} "$NODE_ENV$VITEST$MODE$MINE" >> seen; exec ${simulator("gateway")}`;
  const run = () => user.gatecert([...GATEWAY, "--run", system, ...only("session.logon.c")], { env: { MINE: "mine" } });
  const runs = await Promise.all([run(), run()]);
  expect(runs.map(({ exitCode }) => exitCode)).toEqual([0, 0]);
  expect(user.filesIn("reports").filter((path) => path.endsWith("index.html"))).toHaveLength(2);
  const seen = user.read("seen").trim().split("\n");
  const column = (at) => [...new Set(seen.map((line) => line.split(" ")[at]))];
  expect(column(1)).toHaveLength(4);
  expect(column(2)).toEqual(["mine"]);
});
