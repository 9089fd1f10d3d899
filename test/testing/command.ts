/** Runs bin/gatecert.js as a user would: in a folder of its own, with none of our settings. */
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { execa } from "execa";
import { afterAll } from "vitest";
import { shellWord } from "../../harness/base/printable.ts";

export const BIN = resolve("bin/gatecert.js");
const node = (script) => `${shellWord(process.execPath)} ${shellWord(script)}`;

/** Command lines for `--run`. */
export const simulator = (role, more = "", protocol = "sse-auction") =>
  `${node(BIN)} simulate ${role} --protocol ${protocol} --port {port} --quiet ${more}`.trim();
export const mock = (manner) => `${node(resolve("test/testing/peer.mjs"))} ${manner} {port}`;

export const GATEWAY = ["certify", "gateway", "--protocol", "sse-auction"];
export const OMS = ["certify", "oms", "--protocol", "sse-auction"];
export const only = (...ids) => ids.flatMap((id) => ["--only", id]);

// Reading extra certificates doubles the time that Node takes to start.
const OURS = /^(GATECERT_|VITEST|NODE_ENV$|NODE_EXTRA_CA_CERTS$|TEST$|MODE$|BASE_URL$|FORCE_COLOR$)/;
export const environment = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OURS.test(name)));

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "gatecert-test-")));
const started = [];
afterAll(async () => {
  for (const subprocess of started) subprocess.kill("SIGKILL");
  await Promise.all(started);
  rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
}, 120_000);

/** A new working folder that holds these files. One that is not a string is written as JSON. */
export function workspace(files = {}) {
  const dir = mkdtempSync(join(scratch, "user-"));
  const path = (name) => join(dir, name);
  const read = (name) => readFileSync(path(name), "utf8");
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), typeof content === "string" ? content : JSON.stringify(content));
  };
  for (const [name, content] of Object.entries(files)) write(name, content);

  function run(file, args, { env, ...options } = {}) {
    const given = { cwd: dir, reject: false, extendEnv: false, env: { ...environment, TMPDIR: scratch, ...env } };
    return started[started.push(execa(file, args, { ...given, ...options })) - 1];
  }
  const gatecert = (args, options) => run(process.execPath, [BIN, ...args], options);
  function result(out = "out") {
    const json = JSON.parse(read(`${out}/result.json`));
    return { ...json, statuses: Object.fromEntries(json.cases.map(({ id, status }) => [id, status])) };
  }
  async function certify(args, { out = "out", ...options } = {}) {
    const { exitCode, stdout, stderr } = await gatecert([...args, "--out", out], options);
    return { exitCode, stdout, stderr, ...result(out) };
  }
  const filesIn = (name) =>
    readdirSync(path(name), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name));
  return { dir, path, read, write, run, gatecert, result, certify, filesIn };
}

/** Waits for as long as it takes. A probe that throws has not come true yet. */
export async function until(probe) {
  for (;;) {
    const value = await Promise.resolve()
      .then(probe)
      .catch(() => undefined);
    if (value) return value;
    await sleep(50);
  }
}

/** What a running process has printed so far. */
export function printed(stream) {
  let text = "";
  stream.on("data", (bytes) => (text += bytes));
  return () => text;
}

/** Rejects if the port is taken. */
export function listen(port = 0, accept = undefined) {
  const server = createServer(accept).unref();
  return new Promise((resolve, reject) =>
    server.once("error", reject).listen(port, "127.0.0.1", () => resolve({ server, port: server.address().port })),
  );
}

export async function freePort(port = 0) {
  const taken = await listen(port);
  await new Promise((resolve) => taken.server.close(resolve));
  return taken.port;
}

/** The reference gateway, running until the file's tests are over. */
export async function standingGateway(...more) {
  const subprocess = workspace().gatecert(["simulate", "gateway", "--protocol", "sse-auction", "--port", "0", ...more]);
  const log = printed(subprocess.stdout);
  const [address] = await until(() => /127\.0\.0\.1:\d+(?=\n)/.exec(log()));
  return { address, log };
}
