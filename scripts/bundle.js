// A certification starts hundreds of processes, and Node takes longer to load seventy small modules than to start,
// so all that a simulator needs is gathered in a few chunks. A package that is not among `dependencies` is bundled,
// so that users install only the parts of it that gatecert runs.
import { readFileSync } from "node:fs";
import { build } from "rolldown";
import { allurePage } from "./allure-page.js";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

const simulate =
  /harness\/(simulator\/(?!faults)|sut\/json-lines|settings\/profile\/(load|resolve|reference)\.ts|cli\/simulate\.ts)/;
/** The simulator needs these, and so does `decode`, which is not to load the simulator for them. */
const shared =
  /harness\/(settings\/(settings|environment)\.ts|secrets|protocols\/(fields\/table|szse\/types|szse-md\/(types|messages|streams))\.ts)/;
const groups = [
  { name: "core", test: /harness\/(base|wire|wire\/binary|link|protocols)\/[^/]+$/, priority: 4 },
  { name: "shared", test: shared, priority: 3 },
  { name: "simulate", test: simulate, priority: 2 },
  { name: "sse", test: /harness\/protocols\/(fields\/|sse\/(?!step|reject))/, priority: 1 },
  { name: "auction", test: /harness\/protocols\/sse-auction\/(?!editions)/ },
];

/** Returns the paths of the modules that went into the bundle. */
export async function bundle() {
  const { output } = await build({
    input: {
      main: "harness/cli/main.ts",
      index: "harness/library/index.ts",
      codec: "harness/library/codec.ts",
      typescript: "harness/schema/typescript.ts",
      launcher: "harness/sut/launcher-process.ts",
      reader: "harness/capture/ahead/reader-thread.ts",
      "gateway.suite": "suites/gateway/gateway.suite.ts",
      "oms.suite": "suites/oms/oms.suite.ts",
    },
    platform: "node",
    external: (id) => Object.keys(dependencies).some((name) => id === name || id.startsWith(`${name}/`)),
    // A package is taken for what gatecert calls of it, and not for what it does when it is loaded.
    treeshake: { moduleSideEffects: [{ test: /node_modules/, sideEffects: false }] },
    plugins: [allurePage()],
    preserveEntrySignatures: "allow-extension",
    output: { dir: "lib", cleanDir: true, chunkFileNames: "chunks/[name]-[hash].js", codeSplitting: { groups } },
  });
  const modules = output.flatMap((file) => Object.entries(file.modules ?? {}));
  return modules.filter(([, { renderedLength }]) => renderedLength > 0).map(([path]) => path);
}
