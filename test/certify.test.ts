import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { freePort, GATEWAY, mock, OMS, only, printed, simulator } from "./testing/command.ts";
import { standingGateway, until, workspace } from "./testing/command.ts";

const ECHO = "orders.echo.terms";

describe.concurrent("certify", () => {
  test("--connect works twice in a row, and an incomplete run fails only --require-complete", async () => {
    const [user, { address, log }] = [workspace(), await standingGateway()];
    const args = [...GATEWAY, "--connect", address, ...only("orders.duplicate.same", "reports.sync.from-start")];
    const statuses = { "orders.duplicate.same-order": "passed", "reports.sync.from-start": "passed" };
    expect(await user.certify(args)).toMatchObject({ exitCode: 0, verdict: "incomplete", statuses });
    expect(await user.certify([...args, "--require-complete"])).toMatchObject({ exitCode: 1, statuses });
    expect(log()).toMatch(/^\d\d:\d\d:\d\d\.\d{3} OMS +NewOrderSingle .*SecurityID="600000"/m);
  });

  test("--listen says when its port is open, and takes an OMS that is running", async () => {
    const [user, port] = [workspace(), `${await freePort()}`];
    const running = user.gatecert([...OMS, "--listen", port, "--out", "out", ...only("reports.sync.announced")]);
    const told = printed(running.stderr);
    await until(() => told().includes(`Waiting for the OMS to connect to 127.0.0.1:${port}`));
    await expect(freePort(Number(port))).rejects.toThrow("EADDRINUSE");
    user.gatecert(["simulate", "oms", "--protocol", "sse-auction", "--port", port]);
    expect((await running).exitCode).toBe(0);
    expect(user.result().statuses).toEqual({ "reports.sync.announced": "passed" });
  });

  test("--driver self is greeted again after a restart, on the state in {dir}", async () => {
    const system = simulator("oms", "--driven --state {dir}");
    const run = await workspace().certify([...OMS, "--run", system, "--driver", "self", ...only("recovery.restart.k")]);
    expect(run.statuses).toEqual({ "recovery.restart.keeps-reports": "passed" });
  });

  test("--driver manual asks the operator, who may skip a step", async () => {
    const args = [...GATEWAY, "--run", simulator("gateway"), "--driver", "manual", ...only("platform.refuse.break")];
    const run = await workspace().certify([...args, ...only("session.logon.accepted")], { input: "what?\n Skip\n" });
    expect(run.stderr.match(/Put the platform in the state Break\. Then press Enter/g)).toHaveLength(2);
    expect(run.cases[1]).toMatchObject({ status: "not-run", reason: "The operator skipped a step." });
  });

  test("a known failure exits 0, but cannot hide a filtered run from --require-complete", async () => {
    const user = workspace({ "known.txt": `# Known\n${ECHO}  # a float\n` });
    const system = simulator("gateway", "--fault float-price");
    const run = await user.certify([...GATEWAY, "--run", system, "--baseline", "known.txt", ...only(ECHO)]);
    expect(run).toMatchObject({ exitCode: 0, verdict: "failed", cases: [{ status: "failed", known: true }] });
    expect((await user.gatecert(["report", "out", "--out", "again", "--require-complete"])).exitCode).toBe(1);
  });

  test("an error of our own outside any case is never a pass", async () => {
    const user = workspace({
      "break.cjs": `const { prototype } = require("node:net").Socket;
        const { setNoDelay } = prototype;
        if (!require("node:worker_threads").isMainThread)
          prototype.setNoDelay = function () {
            setImmediate(() => { throw new Error("A stray error."); });
            return setNoDelay.call(this, true);
          };`,
    });
    const args = [...GATEWAY, "--run", simulator("gateway"), ...only("session.logon.accepted")];
    const run = await user.certify(args, { env: { NODE_OPTIONS: "--require ./break.cjs" } });
    expect(run).toMatchObject({ exitCode: 2, reason: "gatecert itself broke. A stray error." });
  });

  test("a password is in no output, even if the system prints it and sends it back", async () => {
    const [password, other] = ["it's-s3cret", "0th3r-word"];
    const user = workspace();
    const system = `echo "using $GATECERT_PASSWORD" --db-password ${other}; ${mock("tells-password")}`;
    const args = [...GATEWAY, "--run", system, ...only("session.logon.accepted")];
    const run = await user.certify(args, { env: { GATECERT_PASSWORD: password } });
    expect(run.cases[0].reason).toContain("Not ********");
    expect(user.read(`out/${run.cases[0].log}`)).toContain("using ******** --db-password ********");
    const all = [run.stdout, run.stderr, ...user.filesIn("out").map((path) => readFileSync(path, "utf8"))].join();
    for (const secret of ["s3cret", other])
      for (const form of [secret, Buffer.from(secret).toString("hex")]) expect(all.includes(form)).toBe(false);
  });

  test("nothing of the user's in --out is deleted or overwritten", async () => {
    const id = "session.logon.accepted";
    const clashing = ["result.json", "junit.xml", "report/index.html", `transcripts/${id}.jsonl`, `logs/${id}.log`];
    const others = ["notes.txt", "allure-results/mine-result.json", "report/logo.png", "logs/app.log"];
    const user = workspace(Object.fromEntries([...clashing, ...others].map((name) => [`out/${name}`, name])));
    const run = await user.certify([...GATEWAY, "--run", `echo up; ${simulator("gateway")}`, ...only(id)]);
    expect(run.exitCode).toBe(0);
    for (const name of others) expect(user.read(`out/${name}`)).toBe(name);
    for (const name of clashing) expect(user.read(`out/${name}.kept-1`)).toBe(name);
    expect(user.filesIn("out").filter((path) => /kept-2|tmp$/.test(path))).toEqual([]);
  });

  test("init writes a profile that a run picks up, and keeps what is there", async () => {
    const user = workspace({ "gatecert.profile.schema.json": "mine" });
    expect((await user.gatecert(["init", "--protocol", "sse-bond"])).stdout).toContain("Kept gatecert.profile.schema");
    expect(user.read("gatecert.profile.schema.json")).toBe("mine");
    const system = simulator("gateway", "", "sse-bond");
    const run = await user.certify(["certify", "gateway", "--run", system, ...only("orders.limit.buy")]);
    expect(run).toMatchObject({ protocol: "sse-bond", statuses: { "orders.limit.buy": "passed" } });
  });

  test("`npx vitest run suites/gateway` takes the same settings", async () => {
    const user = workspace();
    const settings = { PROTOCOL: "sse-auction", RUN: simulator("gateway", "--fault float-price"), ONLY: ECHO };
    const named = Object.entries({ ...settings, OUT: user.path("out") });
    const env = Object.fromEntries(named.map(([name, value]) => [`GATECERT_${name}`, value]));
    const { exitCode } = await user.run("vitest", ["run", "suites/gateway"], { cwd: ".", preferLocal: true, env });
    expect(exitCode).toBe(1);
    expect(user.result()).toMatchObject({ verdict: "failed", statuses: { [ECHO]: "failed" } });
  });
});

describe.concurrent("list", () => {
  const list = async (...flags) => (await workspace().gatecert(["list", "--protocol", "sse-bond", ...flags])).stdout;

  test("shows each requirement with its citation and cases, in either language", async () => {
    expect(await list("--role", "gateway")).toMatch(/^must +logon\.reply\n.*\n.*\(bond\) 1\.93, 3\.1\.1\n/m);
    expect(await list("--role", "client", "--lang", "zh")).toMatch(/^sse-bond oms\n[^]*全程规则检查/);
  });

  test("--json names the cases, requirements and faults", async () => {
    const { format, cases, requirements, faults } = JSON.parse(await list("--json"));
    expect(format).toBe(1);
    expect(cases[0]).toMatchObject({ id: "session.logon.accepted", level: "must", role: "gateway" });
    expect(requirements.find(({ id }) => id === "logon.reply").cases).toContain("session.logon.accepted");
    expect(faults.map(({ name }) => name)).toContain("wrong-checksum");
  });
});
