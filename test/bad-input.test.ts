import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { freePort, GATEWAY, listen, OMS, only, simulator, workspace } from "./testing/command.ts";

const RUN = [...GATEWAY, "--run", "true {port}"];
const PROFILED = [...RUN, "--profile", "p.json"];
const SIMULATE = ["simulate", "gateway", "--protocol", "sse-bond", "--port", "0"];

describe.concurrent("bad input gets one line and exit 2, and nothing is written", () => {
  test.each([
    ["a flag", [...RUN, "--bogus"], {}, "unknown option '--bogus'"],
    ["a protocol", ["list", "--protocol", "sse-aution"], {}, "Did you mean sse-auction?"],
    ["a misspelt --only", [...RUN, ...only("sesion.logon")], {}, "The nearest are session.logon.accepted"],
    ["a profile that is not there", PROFILED, {}, "Cannot read the profile p.json: no such file"],
    ["a profile of nothing", PROFILED, { "p.json": { capabilities: { businesses: [] } } }, "leaves nothing to test"],
    ["a .env", RUN, { ".env": "\nGATECERT_STRIKT=1" }, ".env, line 2: there is no setting GATECERT_STRIKT"],
    ["a baseline", [...RUN, "--baseline", "b.txt"], { "b.txt": "Known failures" }, "b.txt, line 1"],
    ["an --out that is a file", [...RUN, "--out", "mine"], { mine: "" }, "Cannot make the folder mine"],
    ["a folder of no run", ["report", "."], {}, "Cannot read the result"],
    ["a fault", [...SIMULATE, "--fault", "flot-price"], {}, "The nearest are float-price"],
    ["a time", [...SIMULATE, "--time", "25:00"], {}, '--time takes HH:MM, HH:MM:SS or now, not "25:00"'],
  ])("%s", async (_, args, files, message) => {
    const user = workspace(files);
    const { exitCode, stdout, stderr } = await user.gatecert(args);
    expect({ exitCode, stdout }).toEqual({ exitCode: 2, stdout: "" });
    expect(stderr).toMatch(/^gatecert: .*$/);
    expect(stderr).toContain(message);
    expect(existsSync(user.path("reports"))).toBe(false);
  });
});

describe.concurrent("a set-up that does not work ends the run at its first case", () => {
  const driven = (driver) => [...GATEWAY, "--run", simulator("gateway"), "--driver", driver];
  test.each([
    ["a command that does not start", () => [...GATEWAY, "--run", "./absent {port}"], /code 127: .*absent/],
    ["a system that exits at once", () => RUN, /must listen on port \d+ and stay in the foreground/],
    ["a port in use", async () => [...OMS, "--listen", `${(await listen()).port}`], /the port is in use/],
    ["no gateway", async () => [...GATEWAY, "--connect", `${await freePort()}`], /nothing listens there/],
    ["a driver that prints rubbish", () => driven("echo Starting up; cat"), /not a JSON object: "Starting up"/],
    [
      "a peer of another protocol",
      () => [...GATEWAY, "--run", simulator("gateway", "", "sse-bond")],
      /speaks sse-bond, not sse-auction/,
    ],
  ])("%s", async (_, args, message) => {
    const run = await workspace().certify([...(await args()), ...only("session.logout.answered")]);
    expect(run).toMatchObject({ exitCode: 2, verdict: "error" });
    expect(run.cases.map(({ status }) => status)).toEqual(["error", "not-run"]);
    expect(run.stderr).toMatch(/^gatecert: .*$/);
    expect(run.stderr).toMatch(message);
    expect(run.stdout.split(run.reason.slice(0, 60))).toHaveLength(2);
  });
});
