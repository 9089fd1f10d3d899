/** `npm run bench -- [NAME...]` */
import { parseArgs } from "node:util";
import { pipelined, roundTrip } from "./gateway.ts";
import { HEAD, line, type Row } from "./table.ts";

const benchmarks: Record<string, () => Promise<Row[]>> = { pipelined, "round-trip": roundTrip };

// It makes every Node process read certificates as it starts.
delete process.env["NODE_EXTRA_CA_CERTS"];
const { positionals } = parseArgs({ allowPositionals: true });
console.log(HEAD);
for (const name of positionals.length > 0 ? positionals : Object.keys(benchmarks)) {
  for (const row of await benchmarks[name]!()) console.log(line(row));
}
