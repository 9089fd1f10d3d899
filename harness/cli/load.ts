/** `gatecert load`. */
import { getHeapStatistics } from "node:v8";
import { SetupError } from "../base/errors.ts";
import { guardTarget, parseAddress } from "../link/address.ts";
import { RealClock } from "../link/clock.ts";
import { tcp } from "../link/tcp.ts";
import type { Figures } from "../load/figures.ts";
import {
  BYTES_PER_REQUEST,
  DEFAULT_RATE,
  DEFAULT_SECONDS,
  MOST_ORDERS,
  MOST_RATE,
  MOST_SECONDS,
} from "../load/plan.ts";
import { processEffort, type Plan } from "../load/plan.ts";
import { loadResult } from "../load/result.ts";
import { LoadRun } from "../load/run.ts";
import { showFigures, showProgress } from "../report/load-console.ts";
import { writeFigures } from "../report/load-files.ts";
import { summary } from "../report/summary.ts";
import { writeReport, writeResults } from "../report/write.ts";
import type { RunResult } from "../scenario/result.ts";
import { exitCode } from "../scenario/verdict.ts";
import { loadProfile } from "./load-profile.ts";
import type { Settings } from "./settings.ts";

export async function load(settings: Settings, signal: AbortSignal): Promise<number> {
  const { protocol, profile } = await loadProfile(settings);
  const target = settings.text("connect");
  if (target === undefined) throw new SetupError("Say which gateway, with --connect HOST:PORT.");
  const address = parseAddress(target, settings.label("connect"));
  guardTarget(address, settings.switch("testEnvironment"));
  const language = settings.language();
  const rig = { protocol, profile, address, signal, clock: new RealClock(), network: tcp, effort: processEffort };
  const run = new LoadRun(rig, planOf(settings));
  checkRoom(run);
  const out = settings.outFolder(`${protocol.name}-load`);

  function keep(): { result: RunResult; figures: Figures } {
    const figures = run.figures();
    const result = loadResult(run, figures, language);
    writeResults(out, result);
    writeFigures(out, run, figures);
    return { result, figures };
  }
  // Clearing up can take long, and a second Ctrl-C does not wait for it.
  process.once("exit", keep);
  const endProgress = showProgress(run);
  await run.play().finally(() => {
    endProgress();
    process.off("exit", keep);
  });

  const { result, figures } = keep();
  process.stdout.write(`\n${showFigures(figures, language)}\n${summary(result)}`);
  process.stdout.write(`Report  ${await writeReport(out, [{ run: result, dir: out }])}\n`);
  return exitCode(result, false);
}

function planOf(settings: Settings): Plan {
  const rate = settings.integer("rate", 1, MOST_RATE) ?? DEFAULT_RATE;
  const most = Math.min(MOST_ORDERS, rate * MOST_SECONDS);
  const orders = settings.integer("orders", 1, most) ?? Math.min(rate * DEFAULT_SECONDS, most);
  const dropEvery = settings.integer("dropEvery", 1, MOST_ORDERS);
  if (dropEvery !== undefined && dropEvery >= orders) settings.refuse("dropEvery", `fewer than the ${orders} orders`);
  return { rate, orders, dropEvery };
}

/** Running out of heap late in a run would lose all of it. */
function checkRoom({ plan, rig }: LoadRun): void {
  const bytes = plan.orders * (rig.profile.capabilities.crossingOrdersFill ? 1 : 2) * BYTES_PER_REQUEST;
  if (bytes <= getHeapStatistics().heap_size_limit) return;
  const option = `NODE_OPTIONS=--max-old-space-size=${Math.ceil(bytes / 2 ** 20)}`;
  throw new SetupError(`${plan.orders} orders need more memory than Node allows here. Send fewer, or set ${option}.`);
}
