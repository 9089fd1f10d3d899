import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { suites } from "../../suites/index.ts";
import { scratch } from "../report/testing/made-up-run.ts";
import { parseDotEnv, readEnvironment } from "./environment.ts";
import { planJob } from "../runner/job.ts";
import { Settings } from "./settings.ts";

function file(name, content) {
  const path = join(scratch(), name);
  writeFileSync(path, content);
  return path;
}
const plan = (flags, variables = {}, dotEnv = "", role = "gateway") =>
  planJob(
    suites[role],
    role,
    new Settings({ out: scratch(), ...flags }, readEnvironment(variables, file(".env", dotEnv))),
  );
const run = "x {port}";

describe("precedence", () => {
  test("a flag, then the environment, then .env, then the default", async () => {
    const seed = async (flags, ...rest) => (await plan({ protocol: "sse-bond", run, ...flags }, ...rest)).seed;
    expect(await seed({ seed: "4" }, { GATECERT_SEED: "3" }, "GATECERT_SEED=2")).toBe(4);
    expect(await seed({}, { GATECERT_SEED: "3" }, "GATECERT_SEED=2")).toBe(3);
    expect(await seed({}, { GATECERT_SEED: "" }, "GATECERT_SEED=2")).toBe(2);
    expect(await seed({})).toBe(1);
  });

  test("the profile comes after them all", async () => {
    const profile = file("p.json", '{"protocol": "sse-bond", "password": "old"}');
    expect(await plan({ run, profile })).toMatchObject({ protocol: "sse-bond", profile: { password: "old" } });
    const job = await plan({ run, profile }, {}, "GATECERT_PROTOCOL=sse-auction\nGATECERT_PASSWORD='a#b'");
    expect(job).toMatchObject({ protocol: "sse-auction", profile: { password: "a#b" } });
  });

  test("a quoted value in .env keeps its spaces, and a bare one loses them", () => {
    const [, dotEnv] = readEnvironment({}, file(".env", 'GATECERT_PASSWORD=" a b "\nGATECERT_SEED= 2 '));
    expect(dotEnv).toEqual({ password: " a b ", seed: "2" });
  });

  test("--connect overrides GATECERT_RUN, and makes cases run one at a time", async () => {
    const job = await plan({ protocol: "sse-bond", connect: "9000", jobs: "8" }, { GATECERT_RUN: run });
    expect(job).toMatchObject({ system: { host: "127.0.0.1", port: 9000 }, jobs: 1 });
  });
});

test.each([
  [{}, "Say what to test: --connect HOST:PORT"],
  [{ run, connect: "9000" }, "Give only one of --connect and --run."],
  [{ listen: "9000" }, "give --connect or --run, not --listen."],
  [{ run: "x" }, "--run needs {port}"],
  [{ connect: "9000", driver: "self" }, "--driver self goes with --run."],
  [{ connect: "9000", driver: "x {dir}" }, "only --run makes such a folder"],
  [{ run, jobs: "0" }, '--jobs takes a whole number from 1 to 256, not "0".'],
  [{ run, shard: "3/2" }, "--shard takes I/N"],
  [{ run, shard: "2/2", only: "orders.limit.buy" }, "2 shards are too many"],
  [{ run, lang: "fr" }, "--lang takes en or zh"],
  [{ run, only: " " }, "--only takes a value"],
  [{ run, only: "," }, "--only takes a value"],
])("%j is refused", async (flags, message) => {
  await expect(plan({ protocol: "sse-bond", ...flags })).rejects.toThrow(message);
});

test("a misspelt variable draws a warning", () => {
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  readEnvironment({ GATECERT_REQUIRECOMPLETE: "1", GATECERT_STRICT: "1" }, file(".env", ""));
  expect(write.mock.calls).toEqual([[expect.stringContaining("The nearest is GATECERT_REQUIRE_COMPLETE.")]]);
  write.mockRestore();
});

describe(".env", () => {
  test("a wrong value is traced to it", async () => {
    const planned = plan({ protocol: "sse-bond", run }, {}, "GATECERT_STRICT=maybe");
    await expect(planned).rejects.toThrow('GATECERT_STRICT in .env takes true or false, not "maybe".');
  });

  test("it reads as Notepad saves it, beside other programs' settings", () => {
    const text = '\ufeffOTHER="a" b\r\n export gatecert_run = "x \'a b\' {port}" # mine\r\nGATECERT_LANG=zh \r\n';
    const [, settings] = readEnvironment({}, file(".env", Buffer.from(text, "utf16le")));
    expect(settings).toEqual({ run: "x 'a b' {port}", lang: "zh" });
  });

  test.each([
    ["GATECERT_PASSWORD=ab#12", "would be cut at its #"],
    ["GATECERT_STRICT", "write it as GATECERT_STRICT=value"],
    ["GATECERT_PROFIL=x", "The nearest is GATECERT_PROFILE"],
    ['GATECERT_OUT="C:\\reports"', "Put it in single quotes"],
    ['GATECERT_RUN="my oms" --port "{port}"', "one pair of quotes"],
    ['GATECERT_RUN="oms {port}', "one pair of quotes"],
  ])("%s is not misread", (line, message) => {
    expect(() => parseDotEnv(line, ".env")).toThrow(message);
  });
});
