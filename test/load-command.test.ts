import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import { afterAll, expect, test, vi } from "vitest";
import { load } from "../harness/cli/load.ts";
import { Settings } from "../harness/cli/settings.ts";
import { RealClock } from "../harness/link/clock.ts";
import { tcp } from "../harness/link/tcp.ts";
import { defaultProfile } from "../harness/protocols/profile.ts";
import { loadProtocol } from "../harness/protocols/protocols.ts";
import { referenceParts } from "../harness/simulator/parts.ts";
import { startGateway } from "../harness/simulator/peers.ts";

const out = mkdtempSync(join(tmpdir(), "gatecert-load-"));
afterAll(() => rmSync(out, { recursive: true }));
const read = (name) => readFileSync(join(out, name), "utf8");

test("a short run over TCP writes its figures, histogram and charts", async () => {
  const protocol = await loadProtocol("sse-auction");
  const parts = referenceParts(protocol, defaultProfile(protocol), new RealClock());
  const gateway = await startGateway(parts, tcp, { host: "127.0.0.1", port: 0 });
  const words = `load --protocol sse-auction --connect ${gateway.address.port} --rate 500 --orders 200 --drop-every 80`;
  const { stdout } = await execa("node", ["bin/gatecert.js", ...words.split(" "), "--out", out]).finally(gateway.stop);

  expect(stdout).toContain("200 sent, 200 accepted, 0 rejected, 0 unanswered");
  expect(JSON.parse(read("result.json"))).toMatchObject({ format: 1, command: "load", verdict: "incomplete" });
  expect(JSON.parse(read("load.json"))).toMatchObject({ format: 1, orders: { cancelled: 200 }, link: { resets: 2 } });
  expect(read("latency.hgrm")).toMatch(/Total count\s+=\s+200\]/);
  await execa("node", ["bin/gatecert.js", "report", out, "--out", join(out, "again")]);
  for (const page of ["report/index.html", "again/report/index.html"]) {
    expect(read(page).includes('aria-label="Latency by percentile"')).toBe(true);
  }
});

test.each([
  [{ connect: "gateway.invalid:9000" }, "--test-environment"],
  [{ connect: undefined }, "--connect HOST:PORT"],
  [{ rate: "0" }, "--rate takes a whole number from 1 to 1000000"],
  [{ orders: "5000001" }, "--orders takes a whole number from 1 to 5000000"],
  [{ orders: "5000000" }, "NODE_OPTIONS=--max-old-space-size=19074"],
  [{ orders: "100", dropEvery: "100" }, "--drop-every takes fewer than the 100 orders"],
])("%j is refused before any socket opens", async (flags, message) => {
  const connect = vi.spyOn(tcp, "connect").mockRejectedValue(new Error("no network in this test"));
  const settings = new Settings({ protocol: "sse-auction", connect: "9000", out, ...flags }, []);
  await expect(load(settings, new AbortController().signal)).rejects.toThrow(message);
  expect(connect).not.toHaveBeenCalled();
  connect.mockRestore();
});
