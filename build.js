// Bundles the command into lib/. A certification starts hundreds of processes, and Node takes longer to load
// seventy small modules than to start, so all that a simulator needs is gathered in a few chunks.
import { build } from "rolldown";

const simulate =
  /harness\/(simulator\/(?!faults)|sut\/json-lines|settings\/(settings|environment|profile\/(load|resolve|reference))\.ts|secrets|cli\/simulate\.ts)/;
const groups = [
  { name: "core", test: /harness\/(base|wire|wire\/binary|link|protocols)\/[^/]+$/, priority: 2 },
  { name: "simulate", test: simulate, priority: 1 },
];

await build({
  input: {
    main: "harness/cli/main.ts",
    index: "harness/library/index.ts",
    launcher: "harness/sut/launcher-process.ts",
    "gateway.suite": "suites/gateway/gateway.suite.ts",
    "oms.suite": "suites/oms/oms.suite.ts",
  },
  platform: "node",
  // Every process loads commander, so it is bundled too.
  external: (id) => id !== "commander" && !id.startsWith(".") && !id.startsWith("/") && !id.endsWith(".ts"),
  preserveEntrySignatures: "allow-extension",
  output: {
    dir: "lib",
    cleanDir: true,
    chunkFileNames: "chunks/[name]-[hash].js",
    codeSplitting: { groups },
  },
});
