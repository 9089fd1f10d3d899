// Bundles the run twice over: first the instrumenter, then the rest, with an instrumented copy of the reference peers.
import { build } from "rolldown";

const common = { platform: "node", external: (id) => !/^[./]/.test(id) && !/\.ts(\?|$)/.test(id) };

await build({ ...common, input: "mutation/code/instrument.ts", output: { dir: "dist/mutation", cleanDir: true } });
const { instrumentedPeers } = await import("../dist/mutation/instrument.js");
await build({
  ...common,
  input: ["mutation/main.ts", "mutation/code/peers.ts"],
  plugins: [await instrumentedPeers()],
  output: { dir: "dist/mutation" },
});
