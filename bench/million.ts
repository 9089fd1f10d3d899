/** The reference gateway takes a million orders, with a reset every 10,000. Is any lost, and does memory stay linear? */
import { execFileSync } from "node:child_process";
import { loadProfile } from "../harness/settings/profile/load.ts";
import { Settings } from "../harness/settings/settings.ts";
import { RealClock } from "../harness/link/clock.ts";
import { tcp } from "../harness/link/tcp.ts";
import { processEffort } from "../harness/load/plan.ts";
import { loadResult } from "../harness/load/result.ts";
import { LoadRun } from "../harness/load/run.ts";
import { simulator, withServer } from "./processes.ts";
import { figure, type Row } from "./table.ts";

const PROTOCOL = "sse-auction";
const RATE = 4000;
const DROP_EVERY = 10_000;
const QUARTERS = 4;
const POLL_MS = 50;
/** Of the second half's growth to the first's. Growth with the square would give 3. */
const LINEAR = 1.5;

export async function million(orders: number): Promise<Row[]> {
  const { protocol, profile } = await loadProfile(new Settings({ protocol: PROTOCOL, profile: "reference" }, []));
  return withServer(simulator("gateway", PROTOCOL), async ({ address, pid }) => {
    const environment = { protocol, profile, clock: new RealClock(), address, network: tcp, effort: processEffort };
    const run = new LoadRun(environment, { orders, rate: RATE, dropEvery: DROP_EVERY });
    const memory = [residentMiB(pid)];
    const sampler = setInterval(() => {
      const due = memory.length < QUARTERS && run.accounts.counts.accepted >= (memory.length * orders) / QUARTERS;
      if (due) memory.push(residentMiB(pid));
    }, POLL_MS);
    await run.run().finally(() => clearInterval(sampler));
    memory.push(residentMiB(pid));
    return [accounting(run, orders), growth(memory)];
  });
}

function accounting(run: LoadRun, wanted: number): Row {
  const figures = run.figures();
  const { orders, reports, link } = figures;
  const [lost, repeated] = [orders.unanswered + reports.missing, orders.answeredTwice + reports.repeated];
  const { verdict, reason } = loadResult(run, figures, "en");
  return {
    work: `Reference gateway, ${figure(wanted)} orders with ${link.resets} forced disconnects`,
    ours: `${orders.accepted.toLocaleString("en")} accepted, ${lost} lost, ${repeated} repeated${reason ? `. ${reason}` : ""}`,
    target: "none lost or repeated",
    met: orders.accepted === wanted && lost + repeated === 0 && verdict !== "failed",
  };
}

function growth(memory: readonly number[]): Row {
  const [start, half, end] = [memory[0]!, memory[QUARTERS / 2]!, memory.at(-1)!];
  return {
    work: "Its memory, at the start and after each quarter",
    ours: `${memory.join(", ")} MiB`,
    target: "linear",
    met: memory.length > QUARTERS && end - half <= LINEAR * (half - start),
  };
}

function residentMiB(pid: number): number {
  return Math.round(Number(execFileSync("ps", ["-o", "rss=", "-p", String(pid)], { encoding: "utf8" })) / 1024);
}
