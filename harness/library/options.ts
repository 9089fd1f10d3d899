import { SetupError } from "../base/errors.ts";
import { nearest } from "../base/nearest.ts";
import { say, type Language } from "../base/wording.ts";
import type { Profile } from "../protocols/profile.ts";
import type { Protocol } from "../protocols/protocol.ts";
import { loadProtocol } from "../protocols/protocols.ts";
import { parseJson, readJsonFile } from "../settings/json-file.ts";
import { completed } from "../settings/profile/load.ts";
import { resolveProfile } from "../settings/profile/resolve.ts";
import { profileSchema, type ProfileFile } from "../settings/profile/schema.ts";

export interface MockOptions {
  /** As `--protocol` and `--edition` take them. */
  readonly protocol: string;
  readonly edition?: string;
  /** The path of a profile, or what one holds. */
  readonly profile?: string | ProfileFile;
  /** A port on 127.0.0.1, for a system in this process. By default, a free one. */
  readonly port?: number;
  /** A command that starts the system, and its driver, as `--run` and `--driver` take them. */
  readonly run?: string;
  readonly driver?: string;
  /** A broken `should` rejects too. */
  readonly strict?: boolean;
  readonly lang?: Language;
}

const PROFILE = say("profile", "配置文件");

const NAMES: readonly (keyof MockOptions)[] = [
  "protocol",
  "edition",
  "profile",
  "port",
  "run",
  "driver",
  "strict",
  "lang",
];

/** Not every caller is checked by a compiler. */
export function checkOptions(options: MockOptions): void {
  const unknown = Object.keys(options).find((name) => !(NAMES as readonly string[]).includes(name));
  if (unknown) {
    const guess = nearest(unknown, NAMES, 1).join();
    refuse(`There is no option "${unknown}". The nearest is ${guess}.`, `没有选项 "${unknown}"，最接近的是 ${guess}。`);
  }
  const { protocol, port, run, driver, lang = "en" } = options;
  if (typeof protocol !== "string") refuse("The option `protocol` is needed.", "缺少选项 `protocol`。");
  if (lang !== "en" && lang !== "zh") refuse("`lang` takes en or zh.", "`lang` 应为 en 或 zh。");
  if (port !== undefined && !(Number.isInteger(port) && port >= 1 && port <= 65_535)) {
    refuse("`port` takes a whole number from 1 to 65535.", "`port` 应为 1 至 65535 的整数。");
  }
  if (run === undefined && driver !== undefined) refuse("`driver` goes with `run`.", "`driver` 须与 `run` 同用。");
  if (run !== undefined && (port !== undefined || !run.includes("{port}"))) {
    refuse(
      "`run` needs {port} in its command, and no `port` beside it.",
      "`run` 的命令中须有 {port}，且不可同时给出 `port`。",
    );
  }
}

export async function protocolAndProfile(options: MockOptions): Promise<{ protocol: Protocol; profile: Profile }> {
  const given = options.profile ?? {};
  const file =
    typeof given === "string"
      ? readJsonFile(given, PROFILE, profileSchema)
      : parseJson(JSON.stringify(given), PROFILE, profileSchema);
  const protocol = await loadProtocol(options.protocol, options.edition ?? file.edition);
  const whole = await completed(protocol, file, typeof given === "string" ? given : undefined);
  return { protocol, profile: resolveProfile(protocol, whole) };
}

function refuse(en: string, zh: string): never {
  throw new SetupError(say(en, zh));
}
