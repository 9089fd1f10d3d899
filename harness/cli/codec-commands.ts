/** `gatecert vectors` and `gatecert fuzz`, from their settings to their exit codes. */
import { randomInt } from "node:crypto";
import { withdrawResults } from "../report/write.ts";
import { exitCode } from "../scenario/verdict.ts";
import { publish } from "../runner/publish.ts";
import type { Settings } from "../settings/settings.ts";

export async function vectorsCommand(settings: Settings, signal: AbortSignal): Promise<number> {
  const { vectors } = await import("./vectors.ts");
  const [protocol, codec, folder, lang] = [
    settings.protocol(),
    settings.text("codec"),
    settings.text("export"),
    settings.language(),
  ];
  const onlyExports = folder !== undefined && codec === undefined && settings.text("out") === undefined;
  const out = onlyExports ? "" : settings.outFolder(`${protocol}-vectors`);
  if (!onlyExports) withdrawResults(out);
  const run = await vectors({ protocol, edition: settings.text("edition"), codec, export: folder, out, lang, signal });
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
    lang: settings.language(),
    signal,
  };
  const out = settings.outFolder(`${options.protocol}-fuzz`);
  withdrawResults(out);
  const run = await fuzz({ ...options, out });
  await publish(out, run);
  return exitCode(run, settings.switch("requireComplete"));
}
