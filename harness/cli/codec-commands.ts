/** `gatecert vectors` and `gatecert fuzz`, from their settings to their exit codes. */
import { randomInt } from "node:crypto";
import { withdrawResults } from "../report/write.ts";
import { exitCode } from "../scenario/verdict.ts";
import { publish } from "../runner/publish.ts";
import { readBaseline } from "../settings/baseline.ts";
import type { Settings } from "../settings/settings.ts";

/** A variable may be set for `certify` too, so of what it gives, only the entries that begin so are taken. */
function entries(settings: Settings, name: string, given: string[], starts: RegExp): string[] {
  return settings.label(name).en.startsWith("--") ? given : given.filter((entry) => starts.test(entry));
}

function baselineOf(settings: Settings): string[] | undefined {
  const path = settings.text("baseline");
  return path === undefined ? undefined : entries(settings, "baseline", readBaseline(path), /^(codec|cause)\./);
}

export async function vectorsCommand(settings: Settings, signal: AbortSignal): Promise<number> {
  const { vectors } = await import("./vectors.ts");
  const [protocol, codec, folder, lang] = [
    settings.protocol(),
    settings.text("codec"),
    settings.text("export"),
    settings.language(),
  ];
  const only = entries(settings, "only", settings.list("only"), /^codec\.vector/);
  const baseline = baselineOf(settings);
  const onlyExports = folder !== undefined && codec === undefined && settings.text("out") === undefined;
  const out = onlyExports ? "" : settings.outFolder(`${protocol}-vectors`);
  if (!onlyExports) withdrawResults(out);
  const run = await vectors({
    protocol,
    edition: settings.text("edition"),
    codec,
    export: folder,
    only,
    baseline,
    out,
    lang,
    signal,
  });
  if (!run) return 0;
  await publish(out, run);
  return exitCode(run, settings.switch("requireComplete"));
}

export async function fuzzCommand(settings: Settings, signal: AbortSignal): Promise<number> {
  const { fuzz } = await import("./fuzz.ts");
  settings.oneOf("runs", "time");
  const options = {
    protocol: settings.protocol(),
    edition: settings.text("edition"),
    codec: settings.text("codec"),
    corpus: settings.text("corpus"),
    runs: settings.integer("runs", 1, 1e9),
    time: settings.integer("time", 1, 7 * 86_400),
    seed: settings.seed() ?? randomInt(2 ** 31),
    only: settings.list("only"),
    baseline: baselineOf(settings),
    lang: settings.language(),
    signal,
  };
  const out = settings.outFolder(`${options.protocol}-fuzz`);
  withdrawResults(out);
  const run = await fuzz({ ...options, out });
  await publish(out, run);
  return exitCode(run, settings.switch("requireComplete"));
}
