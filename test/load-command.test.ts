import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import { afterAll, expect, test, vi } from "vitest";
import { load } from "../harness/cli/load.ts";
import { Settings } from "../harness/settings/settings.ts";
import * as address from "../harness/link/address.ts";
import { RealClock } from "../harness/link/clock.ts";
import { tcp } from "../harness/link/tcp.ts";
import { defaultProfile } from "../harness/protocols/profile.ts";
import { loadProtocol } from "../harness/protocols/protocols.ts";
import { referenceParts } from "../harness/simulator/parts.ts";
import { startGateway } from "../harness/simulator/peers.ts";
import { freePort, mock, until, workspace } from "./testing/command.ts";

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

test("a run that gets no session leaves no earlier verdict, and tells no password", async () => {
  const user = workspace({ "out/result.json": { format: 1, gatecert: "0.1.0", verdict: "incomplete" } });
  const [port, env] = [`${await freePort()}`, { GATECERT_PASSWORD: "s3cret" }];
  user.run("sh", ["-c", `exec ${mock("tells-password").replace("{port}", port)}`], { env });
  const attempt = () =>
    user.gatecert(["load", "--protocol", "sse-auction", "--connect", port, "--out", "out"], { env });
  const { exitCode, stderr } = await until(() =>
    attempt().then((run) => !run.stderr.includes("nothing listens") && run),
  );
  expect([exitCode, user.filesIn("out")]).toEqual([2, []]);
  expect(stderr).toContain("Not ********");
});

test.each([
  [{ connect: undefined }, "--connect HOST:PORT"],
  [{ rate: "0" }, "--rate takes a whole number from 1 to 1000000"],
  [{ orders: "5000001" }, "--orders takes a whole number from 1 to 5000000"],
  [{ orders: "5000000" }, "NODE_OPTIONS=--max-old-space-size=13352"],
  [{ orders: "100", dropEvery: "100" }, "--drop-every takes fewer than the 100 orders"],
])("%j is refused before any socket opens", async (flags, message) => {
  const connect = vi.spyOn(tcp, "connect").mockRejectedValue(new Error("no network in this test"));
  const settings = new Settings({ protocol: "sse-auction", connect: "9000", out, ...flags }, []);
  await expect(load(settings, new AbortController().signal)).rejects.toThrow(message);
  expect(connect).not.toHaveBeenCalled();
  connect.mockRestore();
});

test("the guard against remote targets has the last word", async () => {
  const guard = vi.spyOn(address, "guardTarget").mockThrow(new Error("refused by the guard"));
  const port = await freePort();
  const settings = new Settings({ protocol: "sse-auction", connect: `${port}`, out }, []);
  await expect(load(settings, new AbortController().signal)).rejects.toThrow("refused by the guard");
  expect(guard).toHaveBeenCalledWith({ host: "127.0.0.1", port }, false);
  guard.mockRestore();
});
