/** Files of the kinds that users bring, with their right results. They are kept beside the checkout, not in it. */
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { leaks } from "../../harness/secrets/testing/leaks.ts";
import { workspace } from "../testing/command.ts";

const folder = fileURLToPath(new URL("../../../shared/inputs/", import.meta.url));
const STEP = "szse-step";

async function run(command, file, protocol, ...flags) {
  const user = workspace();
  const out = command === "audit" ? ["--out", "out"] : [];
  const { exitCode, stdout, stderr } = await user.gatecert([
    command,
    folder + file,
    "--protocol",
    protocol,
    ...out,
    ...flags,
  ]);
  return { exitCode, stdout, stderr, user };
}

function leaking({ user, stdout, stderr }, secret) {
  const files = user.filesIn("out").filter((path) => leaks(readFileSync(path, "latin1"), secret));
  return leaks(stdout + stderr, secret) ? ["the terminal", ...files] : files;
}

describe.skipIf(!existsSync(folder))("what users bring", { timeout: 120_000 }, () => {
  it.each([
    ["rotated-cat.pcap", "sse-auction", 1, /stream\.index/],
    ["capture.tar.gz", "sse-auction", 1, /\(capture\)/],
    ["step-beginstring.log", STEP, 1, /BeginString/],
    ["reset-logon-42.log", STEP, 1, /MsgSeqNum/],
    ["two-days.log", STEP, 0, /14 frames judged/],
    ["json-log.log", STEP, 0, /4 frames judged/],
    ["logged-twice.log", STEP, 0, /4 frames judged/],
  ])("%s is audited", async (file, protocol, exitCode, said) => {
    expect(await run("audit", file, protocol)).toMatchObject({ exitCode, stdout: expect.stringMatching(said) });
  });

  it.each([
    ["stray-reset.pcap", "sse-auction", 10],
    ["vxlan.pcap", "sse-auction", 8],
    ["netty.log", "sse-auction", 3],
    ["hex-dashes.log", "sse-auction", 3],
    ["hex-with-length.log", "sse-auction", 3],
    ["follow-ascii.txt", STEP, 3],
  ])("%s is decoded", async (file, protocol, frames) => {
    const { exitCode, stdout } = await run("decode", file, protocol, "--json");
    expect([exitCode, stdout.split("\n").length]).toEqual([0, frames]);
  });

  it.each([
    ["gbk-text.log", "sse-bond-step", { fields: { Text: "重复登录" }, findings: [{ field: "Text" }] }],
    ["utc-stamp.log", STEP, { time: "2026-01-05T03:06:26.551Z" }],
  ])("%s is shown as it was meant", async (file, protocol, frame) => {
    expect(JSON.parse((await run("decode", file, protocol, "--json")).stdout)).toMatchObject(frame);
  });

  it.each([
    ["no-separators.log", STEP, [], "SOH bytes"],
    ["snaplen-96.pcap", "sse-auction", [], "snap length of 96"],
    ["vxlan.pcap", "sse-auction", ["--profile", `${folder}null-lot.json`], "must be a decimal"],
  ])("%s with %s %j is refused, with the cause", async (file, protocol, flags, cause) => {
    expect(await run("audit", file, protocol, ...flags)).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining(cause),
    });
  });

  it("a new password is masked", async () => {
    expect(leaking(await run("audit", "new-password.log", STEP), "NextPass7")).toEqual([]);
  });

  it.each([
    [STEP, "step"],
    ["szse-binary", "hex"],
    ["szse-binary", "short-field"],
    ["szse-binary", "little-endian"],
  ])("a %s OMS that sends %s leaks no password", async (protocol, mode) => {
    const user = workspace();
    const command = `python3 ${folder}pw-oms.py {port} ${mode} Tr4dePass99`;
    const flags = ["--protocol", protocol, "--run", command, "--only", "session.logon.first"];
    const { stdout, stderr } = await user.certify(["certify", "oms", ...flags]);
    expect(user.filesIn("out/transcripts").length).toBeGreaterThan(0);
    expect(leaking({ user, stdout, stderr }, "Tr4dePass99")).toEqual([]);
  });
});
