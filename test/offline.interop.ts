import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { workspace } from "./testing/command.ts";

const MOST_PACKAGES = 130;
const EXAMPLE = "node_modules/gatecert/examples/python-oms";

/** A shell command, in a network namespace of its own that has only loopback. */
const withoutNetwork = (command) => ["--map-root-user", "--net", "sh", "-c", `ip link set lo up && ${command}`];

test("the archive installs, and certifies the Python OMS, with only loopback", async () => {
  const user = workspace({ "package.json": { private: true } });
  const { stdout: archive } = await execa(process.execPath, [resolve("scripts/pack-offline.js"), user.dir]);
  const install = `npm install --offline --cache empty-cache --no-audit --no-fund ${archive}`;
  await user.run("unshare", withoutNetwork(install), { reject: true });
  const installed = Object.keys(JSON.parse(user.read("package-lock.json")).packages);
  expect(installed.length).toBeLessThanOrEqual(MOST_PACKAGES);

  const system = `python3 -B ${EXAMPLE}/oms.py --protocol sse-auction --port {port} --state {dir}`;
  const driver = `python3 -B ${EXAMPLE}/driver.py --state {dir}`;
  const certify = `node_modules/.bin/gatecert certify oms --protocol sse-auction --run "${system}" --driver "${driver}" --out out`;
  const { exitCode, stdout } = await user.run("unshare", withoutNetwork(certify));
  expect(exitCode, stdout).toBe(0);
  expect(user.result().verdict).toBe("certified");
  expect(user.read("out/report/index.html")).toContain('id="gatecert"');
});

test("what is bundled comes with its licences, and has no client of another service", () => {
  const licences = readFileSync("lib/THIRD-PARTY-LICENSES.txt", "utf8");
  expect(licences).toMatch(/^@allurereport\/plugin-awesome \S+ \(Apache-2\.0\)/m);
  expect(licences).not.toMatch(/^\S*(jira|slack|axios|testops)\S* \d/m);
});
