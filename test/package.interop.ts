import { readFileSync } from "node:fs";
import { extname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { SOAK } from "../harness/base/testing/soak.ts";
import { GATEWAY, OMS, only, workspace } from "./testing/command.ts";

const CHECKOUT = resolve(".");
const TOOLS = ["typescript@6", "@types/node@20"];
const INSTALL_MS = 600_000;

/** A project whose own test set-up would break any run that read it. */
function project() {
  return workspace({
    "package.json": { private: true, type: "module" },
    "vitest.config.js": "throw new Error('The configuration of the project was read');",
    "vite.config.js": "throw new Error('The configuration of the project was read');",
    "postcss.config.js": "throw new Error('The configuration of the project was read');",
    "tsconfig.json": "{ not JSON",
    "own.test.js": "throw new Error('A test of the project was run');",
    ".env": "DATABASE_URL=ab#12\nGATECERT_LANG=zh\n",
  });
}

async function installAndRun(user, ...packages) {
  await user.run("npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", ...TOOLS, ...packages], {
    reject: true,
  });
  const gatecert = (...args) => user.run("node_modules/.bin/gatecert", args);
  expect((await gatecert("init")).stdout).toContain(".env 已存在，未改动");

  const system = "node_modules/.bin/gatecert simulate gateway --protocol sse-auction --port {port} --fault float-price";
  const cases = only("session.logon.accepted", "orders.echo.terms");
  const flags = ["--profile", "gatecert.profile.json", "--out", "out"];
  const { exitCode, stderr } = await gatecert(...GATEWAY, "--run", system, ...flags, ...cases);
  expect({ exitCode, stderr }).toEqual({ exitCode: 1, stderr: "" });
  const statuses = { "session.logon.accepted": "passed", "orders.echo.terms": "failed" };
  expect(user.result()).toMatchObject({ verdict: "failed", language: "zh", statuses });
  expect(user.read("out/report/index.html")).toContain('lang="zh"');
  expect((await gatecert("vectors", "--protocol", "sse-bond", "--out", "vectors")).exitCode).toBe(0);
  await runGuide(user);
}

/** Each example of the guide begins with its file's name. */
async function runGuide(user) {
  // From here on the tests are the project's own, and its vitest reads this file.
  user.write("tsconfig.json", {});
  const examples = [...readFileSync("docs/library.md", "utf8").matchAll(/```ts\n\/\/ (\S+)\n([^]*?)```/g)];
  for (const [, name, source] of examples) user.write(`guide/${name}`, source);
  for (const name of ["session.ts", "session.test.ts"]) {
    user.write(`guide/${name}`, readFileSync(`examples/codecs/${name}`, "utf8"));
  }
  user.write("guide/systems.ts", readFileSync("test/testing/guide-systems.ts", "utf8"));
  user.write("guide/misspelt.ts", user.read("guide/cases.ts").replace("market.sell(1)", "{ Pirce: 1n }"));
  user.write(
    "guide/misspelt-codec.ts",
    user.read("guide/codec.test.ts").replace("order.fields.Price", "order.fields.Pirce"),
  );
  const compilerOptions = { strict: true, module: "nodenext", target: "es2023", types: ["node"], skipLibCheck: true };
  user.write("guide/tsconfig.json", {
    compilerOptions: { ...compilerOptions, noEmit: true, allowImportingTsExtensions: true },
  });
  const allure = { setupFiles: ["allure-vitest/setup"], reporters: ["default", "allure-vitest/reporter"] };
  const config = { css: { postcss: {} }, test: { include: ["guide/*.test.ts"], ...allure } };
  user.write("guide.config.js", `export default ${JSON.stringify(config)};`);

  const { stdout: errors } = await user.run("node_modules/.bin/tsc", ["-p", "guide"]);
  expect(errors.split("\n")).toEqual([
    expect.stringMatching(/^guide\/misspelt-codec\.ts.*'Pirce'/),
    expect.stringMatching(/^guide\/misspelt\.ts.*'Pirce'/),
  ]);
  await user.run("node_modules/.bin/vitest", ["run", "--config", "guide.config.js"], { reject: true });
  expect(user.filesIn("allure-results").map((file) => extname(file))).toEqual(expect.arrayContaining([".svg", ".txt"]));
  await user.run(process.execPath, ["--test", "guide/gateway.test.mjs"], { reject: true });

  const system = "node_modules/.bin/gatecert simulate oms --protocol sse-auction --port {port} --driven";
  const flags = ["--run", system, "--driver", "self", "--cases", "guide/cases.ts", "--only", "user.", "--out", "own"];
  await user.run("node_modules/.bin/gatecert", [...OMS, ...flags], { reject: true });
  expect(user.result("own").statuses).toEqual({ "user.odd-fill": "passed" });
}

test("it runs from `npm pack`, beside vitest 3", { timeout: INSTALL_MS }, async () => {
  const user = project();
  const { stdout } = await user.run("npm", ["pack", "--ignore-scripts", "--silent", CHECKOUT], { reject: true });
  await installAndRun(user, "vitest@3", `./${stdout.split("\n").at(-1)}`);
  expect(JSON.parse(user.read("node_modules/vitest/package.json")).version).toMatch(/^3\./);
});

test.runIf(SOAK)("its last commit runs from a git URL", { timeout: INSTALL_MS }, async () => {
  await installAndRun(project(), `git+${pathToFileURL(CHECKOUT).href}`);
});
