/** A peer of another edition, through the commands. */
import { expect, test } from "vitest";
import { OMS, only, printed, simulator, until, workspace } from "./testing/command.ts";

const BOND = ["--protocol", "sse-bond-step"];
const bondGateway = (edition) => ["--run", simulator("gateway", `--edition ${edition}`, "sse-bond-step")];

test("certify follows the Logon of an OMS, and so do decode and audit", async () => {
  const user = workspace();
  const run = await user.certify([
    ...OMS,
    "--run",
    simulator("oms", "--edition 0.58"),
    ...only("reports.sync.announced"),
  ]);
  expect(run).toMatchObject({ edition: "0.58", draft: true, statuses: { "reports.sync.announced": "passed" } });
  expect(run.stdout).toContain("The OMS logs on as edition 0.58 (draft)");

  const entries = user.read(`out/${run.cases[0].transcript}`).trim().split("\n").map(JSON.parse);
  expect(entries[0]).toMatchObject({ edition: "0.58", draft: true });
  user.write("oms.hex", entries.flatMap(({ from, hex }) => (from === "oms" && hex) || []).join("\n"));
  expect(await user.certify(["audit", "oms.hex"], { out: "audit" })).toMatchObject({ edition: "0.58" });
  const decoded = await user.gatecert(["decode", "oms.hex", "--edition", "0.57"]);
  expect(decoded.stderr).toContain("The Logon is of edition 0.58");
});

test("certify and load move to the edition that a gateway takes, and say so", async () => {
  const user = workspace();
  const log = printed(user.gatecert(["simulate", "gateway", ...BOND, "--edition", "1.94", "--port", "0"]).stdout);
  const [address] = await until(() => /127\.0\.0\.1:\d+(?=\n)/.exec(log()));
  for (const command of [
    ["certify", "gateway", ...only("orders.echo.terms")],
    ["load", "--orders", "10"],
  ]) {
    const run = await user.certify([...command, ...BOND, "--connect", address]);
    expect(run).toMatchObject({ exitCode: 0, edition: "1.94" });
    expect(run.stdout).toContain("The gateway refuses edition 1.80 and takes 1.94");
  }
});

test.each([
  ["1.80", "1.94"],
  ["1.94", "1.80"],
])("under --edition %s, a gateway of %s is told so once", async (named, real) => {
  const flags = [...BOND, "--edition", named, ...bondGateway(real), ...only("orders.echo")];
  const run = await workspace().certify(["certify", "gateway", ...flags]);
  const told = run.cases.filter(({ status }) => status === "failed" || status === "error");
  expect(told).toMatchObject([{ status: "error", reason: expect.stringContaining(`give --edition ${real}`) }]);
  expect(run.exitCode).toBe(2);
});

test("a version that the document allows does not fail", async () => {
  const flags = ["--run", simulator("oms", "--edition 0.57"), ...only("reports.sync.announced")];
  const run = await workspace().certify([...OMS, ...flags], { env: { GATECERT_EDITION: "0.58" } });
  expect(run).toMatchObject({ exitCode: 0, edition: "0.58", statuses: { "reports.sync.announced": "passed" } });
});
