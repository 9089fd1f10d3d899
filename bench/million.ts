/** The reference gateway takes a million orders, with a reset every 10,000. Is any lost, and does memory stay linear? */
import { execFileSync, spawn } from "node:child_process";
import { join } from "node:path";
import { packageRoot } from "../harness/base/package.ts";
import { loadProfile } from "../harness/cli/load-profile.ts";
import { Settings } from "../harness/cli/settings.ts";
import { LOOPBACK } from "../harness/link/address.ts";
import { RealClock, sleep, type Clock } from "../harness/link/clock.ts";
import type { Address } from "../harness/link/network.ts";
import { tcp } from "../harness/link/tcp.ts";
import type { Figures } from "../harness/load/figures.ts";
import { processEffort } from "../harness/load/plan.ts";
import { loadResult } from "../harness/load/result.ts";
import { LoadRun } from "../harness/load/run.ts";
import type { RunResult } from "../harness/scenario/result.ts";

const PROTOCOL = "sse-auction";
const SAMPLES = 10;
const POLL_MS = 50;
/** The gateway keeps every report, and a million orders' worth would fill Node's usual heap. */
const GATEWAY_HEAP = "--max-old-space-size=8192";

export interface Million {
  readonly result: RunResult;
  readonly figures: Figures;
  /** Resident memory in MiB, at the start and after each tenth of the orders. */
  readonly memory: readonly { readonly orders: number; readonly gateway: number; readonly gatecert: number }[];
}

export async function millionBenchmark({ orders = 1_000_000, rate = 1500, dropEvery = 10_000 } = {}): Promise<Million> {
  const { protocol, profile } = await loadProfile(new Settings({ protocol: PROTOCOL, profile: "reference" }, []));
  const clock = new RealClock();
  const spare = await tcp.listen({ host: LOOPBACK, port: 0 }, (socket) => socket.close("reset"));
  spare.close();
  const { address } = spare;
  const words = `simulate gateway --protocol ${PROTOCOL} --profile reference --quiet --port ${address.port}`.split(" ");
  const gateway = spawn(process.execPath, [GATEWAY_HEAP, join(packageRoot, "bin", "gatecert.js"), ...words], {
    stdio: "inherit",
  });

  const rig = { protocol, profile, clock, address, network: tcp, effort: processEffort };
  const run = new LoadRun(rig, { orders, rate, dropEvery });
  const memory: Million["memory"][number][] = [];
  const sample = (): void => {
    const due = (memory.length * orders) / SAMPLES;
    if (run.accounts.counts.accepted < due) return;
    const kib = Number(execFileSync("ps", ["-o", "rss=", "-p", String(gateway.pid)], { encoding: "utf8" }));
    memory.push({
      orders: due,
      gateway: Math.round(kib / 1024),
      gatecert: Math.round(process.memoryUsage.rss() / 2 ** 20),
    });
  };
  let sampler: NodeJS.Timeout | undefined;
  try {
    await listening(clock, address, profile.timing.startMs);
    sample();
    sampler = setInterval(sample, POLL_MS);
    await run.play();
    sample();
  } finally {
    clearInterval(sampler);
    gateway.kill();
  }
  const figures = run.figures();
  return { result: loadResult(run, figures, "en"), figures, memory };
}

async function listening(clock: Clock, address: Address, withinMs: number): Promise<void> {
  for (const limit = clock.now() + withinMs; clock.now() < limit; await sleep(clock, POLL_MS)) {
    const socket = await tcp.connect(address).catch(() => undefined);
    if (socket) return socket.close("fin");
  }
}
