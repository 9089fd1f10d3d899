/** `--cases FILE`: a user's own cases, added to a suite. */
import { existsSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Plugin } from "vitest/config";
import { messageOf, SetupError } from "../base/errors.ts";
import { packageRoot } from "../base/package.ts";
import { say, type Wording } from "../base/wording.ts";
import type { Suite } from "../scenario/case.ts";
import { plannedCaseOf, type UserCase } from "../scenario/user-case.ts";
import type { Role } from "../wire/schema.ts";

/** A name becomes part of an id, and of a file's name. */
const NAME = /^(?=.{1,100}$)[a-z0-9-]+(\.[a-z0-9-]+)*$/;

const loaded = new Map<string, Promise<readonly UserCase[]>>();

/** The user's cases follow the first, which opens the run, so that none comes after the close of the day. */
export async function withUserCases(suite: Suite, role: Role, file: string | undefined): Promise<Suite> {
  if (file === undefined) return suite;
  if (!loaded.has(file)) loaded.set(file, readCases(file));
  const own = (await loaded.get(file)!).filter((userCase) => userCase.role === role);
  if (own.length === 0) refuse(file, say(`it has no ${role}Case`, `其中没有 ${role}Case`));
  const repeated = own.find(({ name }, at) => own.findIndex((other) => other.name === name) !== at);
  if (repeated) refuse(file, say(`two cases are named "${repeated.name}"`, `有两个用例同名："${repeated.name}"`));
  const planned = own.map(plannedCaseOf);
  return (protocol) => suite(protocol).toSpliced(1, 0, ...planned);
}

async function readCases(file: string): Promise<readonly UserCase[]> {
  if (!existsSync(file) || !statSync(file).isFile()) refuse(file, say("there is no such file", "文件不存在"));
  const exported = await importModule(file).catch((error) => refuse(file, say(messageOf(error), messageOf(error))));
  const cases: unknown = exported["default"];
  if (!Array.isArray(cases) || !cases.every(isUserCase)) {
    refuse(
      file,
      say(
        "its default export must be a list of omsCase and gatewayCase",
        "其默认导出须为 omsCase 和 gatewayCase 的数组",
      ),
    );
  }
  const misnamed = cases.find(({ name }) => !NAME.test(name));
  if (!misnamed) return cases;
  const en = `the name "${misnamed.name}" must be up to 100 small letters, digits, hyphens and dots`;
  return refuse(file, say(en, `名称 "${misnamed.name}" 只能含小写字母、数字、连字符和点，且不超过 100 个字符`));
}

function isUserCase(value: unknown): value is UserCase {
  const { name, title, run } = (value ?? {}) as Partial<UserCase>;
  return typeof name === "string" && typeof title === "string" && typeof run === "function";
}

/** Through Vite, so that the file may be TypeScript, and may import gatecert wherever that is installed. */
async function importModule(file: string): Promise<Record<string, unknown>> {
  const { createViteServer } = await import("vitest/node");
  const library = pathToFileURL(join(packageRoot, "lib", "index.js")).href;
  const server = await createViteServer({
    configFile: false,
    envDir: false,
    root: dirname(file),
    logLevel: "silent",
    appType: "custom",
    css: { postcss: {} },
    optimizeDeps: { noDiscovery: true },
    server: { middlewareMode: true, ws: false, watch: null },
    plugins: [ourLibrary((await import(library)) as object)],
  });
  try {
    return await server.ssrLoadModule(file);
  } finally {
    await server.close();
  }
}

/** Vite would load a second copy of the library, whose errors the run would not know for its own. */
function ourLibrary(library: object): Plugin {
  const [id, key] = ["\0gatecert", "gatecert.library"];
  Reflect.set(globalThis, Symbol.for(key), library);
  const source = `export const { ${Object.keys(library).join()} } = globalThis[Symbol.for("${key}")];`;
  return {
    name: "gatecert",
    enforce: "pre",
    config: () => ({ ssr: { noExternal: ["gatecert"] } }),
    resolveId: (name) => (name === "gatecert" ? id : undefined),
    load: (name) => (name === id ? source : undefined),
  };
}

function refuse(file: string, why: Wording): never {
  throw new SetupError(say(`Cannot use the cases in ${file}: ${why.en}.`, `无法使用 ${file} 中的用例：${why.zh}。`));
}
