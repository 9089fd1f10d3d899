// Bundles the benchmarks as the command is bundled, so that they measure the code as users run it.
import { build } from "rolldown";

await build({
  input: "bench/main.ts",
  platform: "node",
  external: (id) => !id.startsWith(".") && !id.endsWith(".ts"),
  output: { dir: "dist/benchmarks" },
});
