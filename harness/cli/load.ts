/** `gatecert load`. */
import { getHeapStatistics } from "node:v8";
import { SetupError } from "../base/errors.ts";
import { guardTarget, parseAddress } from "../link/address.ts";
import { RealClock } from "../link/clock.ts";
import { tcp } from "../link/tcp.ts";
import type { Figures } from "../load/figures.ts";
import { DEFAULT_RATE, DEFAULT_SECONDS, heapPerOrder, MOST_ORDERS, MOST_RATE, MOST_SECONDS } from "../load/plan.ts";
import { processEffort, type LoadPlan } from "../load/plan.ts";
import { loadResult } from "../load/result.ts";
import { LoadRun } from "../load/run.ts";
import { say, type Language } from "../base/wording.ts";
import { editionTag } from "../protocols/edition-label.ts";
import type { Protocol } from "../protocols/protocol.ts";
import { loadProtocol } from "../protocols/protocols.ts";
import { showFigures, showProgress } from "../report/load/console.ts";
import { writeFigures } from "../report/load/files.ts";
import { withdrawResults, writeResults, writeTranscript } from "../report/write.ts";
import { editionThatLogsOn } from "../scenario/peer-edition.ts";
import { mapReason } from "../scenario/reason.ts";
import type { RunResult } from "../scenario/result.ts";
import { loadProfile } from "../settings/profile/load.ts";
import { followingNote, mismatchNote } from "../runner/edition-watch.ts";
import { loadExitCode } from "../runner/outcome.ts";
import { publish } from "../runner/publish.ts";
import { Secrets } from "../secrets/secrets.ts";
import type { Settings } from "../settings/settings.ts";

/** A run that follows an `earlier` one to the gateway's edition keeps its folder. */
export async function load(
  settings: Settings,
  signal: AbortSignal,
  earlier?: { readonly out: string; readonly follow: Protocol },
): Promise<number> {
  const { protocol, named, profile } = await loadProfile(settings, earlier && (() => Promise.resolve(earlier.follow)));
  const target = settings.text("connect");
  if (target === undefined)
    throw new SetupError(say("Say which gateway, with --connect HOST:PORT.", "请用 --connect HOST:PORT 指定网关。"));
  const address = parseAddress(target, settings.label("connect"));
  guardTarget(address, settings.switch("testEnvironment"));
  const [language, requireComplete] = [settings.language(), settings.switch("requireComplete")];
  const environment = {
    protocol,
    profile,
    address,
    signal,
    clock: new RealClock(),
    network: tcp,
    effort: processEffort,
  };
  const run = new LoadRun(environment, planOf(settings));
  checkRoom(run);
  const out = earlier?.out ?? settings.outFolder(`${protocol.name}-load`);
  withdrawResults(out);

  // Clearing up can take long, and a second Ctrl-C does not wait for it.
  const keepAtExit = (): void => void keep(out, run, language);
  process.once("exit", keepAtExit);
  const endProgress = showProgress(run, language);
  let refusal: SetupError | undefined;
  try {
    await run.run();
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    const secrets = new Secrets(profile.password);
    refusal = new SetupError(say(secrets.mask(error.wording.en), secrets.mask(error.wording.zh)));
  } finally {
    endProgress();
    process.off("exit", keepAtExit);
  }
  if (refusal) {
    const edition = earlier
      ? undefined
      : await editionThatLogsOn({ ...environment, connect: () => tcp.connect(address) });
    if (edition === undefined) throw refusal;
    if (named) throw new SetupError(mismatchNote("gateway", protocol, edition));
    const follow = await loadProtocol(protocol.name, edition);
    process.stdout.write(`${followingNote("gateway", protocol, follow)[language]}\n`);
    return load(settings, signal, { out, follow });
  }

  const { result, figures } = keep(out, run, language);
  process.stdout.write(`\n${showFigures(figures, language)}`);
  await publish(out, result);
  return loadExitCode(result, requireComplete);
}

/** Writes all but the report. */
function keep(out: string, run: LoadRun, language: Language): { result: RunResult; figures: Figures } {
  const { protocol, profile } = run.environment;
  const secrets = new Secrets(profile.password);
  const entries = secrets.masked(protocol.codec, run.transcript.stored());
  const head = { protocol: protocol.name, ...editionTag(protocol), played: "oms", startedAt: run.startedAt } as const;
  const transcript = writeTranscript(out, "load", head, entries);
  const figures = run.figures();
  const found = loadResult(run, figures, language);
  const cases = found.cases.map((one) => ({
    ...secrets.masked(protocol.codec, one),
    transcript: one.breaches.length > 0 ? transcript : undefined,
  }));
  const result = { ...mapReason(found, (text) => secrets.mask(text)), cases };
  writeResults(out, result);
  writeFigures(out, figures, run.meter.distribution());
  return { result, figures };
}

function planOf(settings: Settings): LoadPlan {
  const rate = settings.integer("rate", 1, MOST_RATE) ?? DEFAULT_RATE;
  const most = Math.min(MOST_ORDERS, rate * MOST_SECONDS);
  const orders = settings.integer("orders", 1, most) ?? Math.min(rate * DEFAULT_SECONDS, most);
  const dropEvery = settings.integer("dropEvery", 1, MOST_ORDERS);
  if (dropEvery !== undefined && dropEvery >= orders)
    settings.refuse("dropEvery", say(`fewer than the ${orders} orders`, `小于订单总数 ${orders} 的数`));
  return { rate, orders, dropEvery };
}

/** Running out of heap late in a run would lose all of it. */
function checkRoom({ plan, environment }: LoadRun): void {
  const each = heapPerOrder(environment.profile);
  const most = Math.floor(getHeapStatistics().heap_size_limit / each);
  if (plan.orders <= most) return;
  const option = `NODE_OPTIONS=--max-old-space-size=${Math.ceil((plan.orders * each) / 2 ** 20)}`;
  throw new SetupError(
    say(
      `${plan.orders} orders need more memory than Node allows here. Send up to ${most}, or set ${option}.`,
      `${plan.orders} 笔订单所需的内存超出 Node 在本机的限额。请至多发送 ${most} 笔，或设置 ${option}。`,
    ),
  );
}
