/** The programs that shipped with the first release, and its files, through today's commands. */
import { cpSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { shellWord } from "../harness/base/printable.ts";
import { SOAK } from "../harness/base/testing/soak.ts";
import { GATEWAY, OMS, only, simulator, workspace } from "./testing/command.ts";

const released = (name) => resolve("test/released", name);
const python = (script) => `python3 -B ${shellWord(released(script))}`;
const troubled = ({ cases }) => cases.filter(({ status }) => ["failed", "error", "not-run"].includes(status));

test("its OMS and driver pass", async () => {
  const system = ["--run", `${python("python-oms/oms.py")} --port {port} --state {dir}`];
  const driver = ["--driver", `${python("python-oms/driver.py")} --state {dir}`];
  const some = SOAK ? [] : only("orders.trade.amount", "orders.cancel", "orders.business");
  const run = await workspace().certify([...OMS, ...system, ...driver, ...some]);
  expect(troubled(run)).toEqual([]);
  expect(run).toMatchObject({ exitCode: 0, edition: "0.57" });
  expect(run.statuses).toMatchObject({
    "orders.trade.amount-overflow": "passed",
    "orders.business.fund-switch": "not-applicable",
  });
});

test("its adapter passes the vectors, with those of 0.55, and its corpus", async () => {
  const codec = ["--protocol", "sse-auction", "--codec", python("codecs/adapter.py")];
  const vectors = await workspace().certify(["vectors", ...codec]);
  expect(vectors).toMatchObject({ verdict: "certified", statuses: { "codec.vector.order.fund-custody": "passed" } });

  const user = workspace();
  cpSync(released("corpus"), user.path("corpus"), { recursive: true });
  const fuzz = await user.certify(["fuzz", ...codec, "--corpus", "corpus", "--only", "codec.found"]);
  expect(Object.values(fuzz.statuses)).toEqual(["passed"]);
});

test("its result is made into a report, and its transcripts are audited", async () => {
  const report = await workspace().certify(["report", released("run")]);
  expect(report).toMatchObject({ exitCode: 1, verdict: "failed" });
  const audit = (name) => workspace().certify(["audit", released(`run/transcripts/${name}.jsonl`)]);
  expect(await audit("orders.query.password")).toMatchObject({ exitCode: 0, edition: "0.57" });
  expect(await audit("orders.echo.terms")).toMatchObject({ exitCode: 1 });
});

test("a fault that only 0.55 has is found with no edition named", async () => {
  const system = simulator("gateway", "--fault checks-queries-for-duplicates");
  const run = await workspace().certify([
    ...GATEWAY,
    "--profile",
    "reference",
    "--run",
    system,
    ...only("orders.query"),
  ]);
  expect(run).toMatchObject({ edition: "0.55", statuses: { "orders.query.password": "failed" } });
});
