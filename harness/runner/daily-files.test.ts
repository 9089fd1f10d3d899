import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { today } from "../daily-files/products.ts";
import { folderWith } from "../daily-files/testing/inputs.ts";
import { loadProtocol } from "../protocols/protocols.ts";
import { resolveProfile } from "../settings/profile/resolve.ts";
import { supplyDailyFiles } from "./daily-files.ts";

const protocol = await loadProtocol("szse-binary", "1.32");

function supply(job) {
  const out = folderWith({});
  const whole = { role: "oms", language: "en", out, ...job };
  return { out, ...supplyDailyFiles(whole, protocol, resolveProfile(protocol, {}), { tell: () => undefined }) };
}

test("an OMS that is already running finds the files in the run's folder, and the operator is told where", () => {
  const { out, notices } = supply({ system: { host: "127.0.0.1", port: 0 } });
  expect(readdirSync(join(out, "daily-files"))).toContain(`securities_${today()}.xml`);
  expect(notices.at(-1).en).toContain(join(out, "daily-files"));
});

test("a command gets them in its {dir}, if it has one", async () => {
  const dir = folderWith({});
  await supply({ system: "./oms {port} {dir}" }).prepare(dir);
  expect(readdirSync(dir)).toContain(`cashauctionparams_${today()}.xml`);
  expect(supply({ system: "./oms {port}" }).prepare).toBeUndefined();
});
