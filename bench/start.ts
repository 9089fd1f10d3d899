/** How long the command takes to do next to nothing, beside Node itself. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { loadProtocol } from "../harness/protocols/protocols.ts";
import { Framer } from "../harness/wire/framer.ts";
import { interleaved, type Contender } from "./measure.ts";
import { GATECERT, inScratch } from "./processes.ts";
import { sampleOf } from "./sample.ts";
import { atMost, figure, type Row } from "./table.ts";

export async function start(): Promise<Row[]> {
  const { codec, session } = sampleOf(await loadProtocol("sse-auction"), "ExecutionReport");
  const [node, help, named, recognised] = await inScratch(async (folder) => {
    const file = join(folder, "session.bin");
    await writeFile(file, session);
    return interleaved(
      milliseconds(["-e", "0"], ""),
      milliseconds([GATECERT, "--help"], "certify"),
      milliseconds([GATECERT, "decode", file, "--protocol", "sse-auction"], "ExecutionReport"),
      milliseconds([GATECERT, "decode", file], "ExecutionReport"),
    );
  });
  const decode = `\`gatecert decode\` of ${new Framer(codec).push(session).length} messages`;
  const times = { "`gatecert --help`": help, [decode]: named, [`${decode}, with no \`--protocol\``]: recognised };
  const peer = `\`node -e 0\`, ${figure(node)} ms`;
  return Object.entries(times).map(([work, ms]) => ({ work, ours: `${figure(ms)} ms`, peer, ...atMost(4, ms / node) }));
}

function milliseconds(words: readonly string[], printed: string): Contender {
  return () => {
    const before = performance.now();
    const output = execFileSync(process.execPath, words, { encoding: "utf8", stdio: "pipe" });
    const taken = performance.now() - before;
    assert.ok(output.includes(printed));
    return taken;
  };
}
