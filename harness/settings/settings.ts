/** What a command is to do: from flags, then the environment and `.env`, then the profile, then defaults. */
import { mkdirSync, mkdtempSync } from "node:fs";
import { join, resolve } from "node:path";
import { causeWording, SetupError } from "../base/errors.ts";
import { joined, localeLanguage, phrase, say, verbatim, type Language, type Wording } from "../base/wording.ts";
import { knownProtocol, protocolNames } from "../protocols/protocols.ts";
import type { Role } from "../wire/schema.ts";
import { readEnvironment, variableFor, type Environment } from "./environment.ts";

export type Flags = Readonly<Partial<Record<string, string | boolean | readonly string[]>>>;

/** Reads one setting at a time, as the type that it should be. Errors name the flag or variable that it came from. */
export class Settings {
  private readonly layers: readonly Flags[];

  constructor(flags: Flags, environment: readonly Environment[] = readEnvironment()) {
    this.layers = [flags, ...environment];
  }

  text(name: string): string | undefined {
    const value = this.layerOf(name)?.[name];
    if (typeof value === "string" && value.trim() === "") this.refuse(name, say("a value", "非空值"));
    return value === undefined ? undefined : String(value);
  }

  list(name: string): string[] {
    const items = this.text(name)
      ?.split(/[\s,]+/)
      .filter(Boolean);
    return items?.length === 0 ? this.refuse(name, say("a value", "非空值")) : (items ?? []);
  }

  switch(name: string): boolean {
    const value = this.text(name)?.toLowerCase() ?? "false";
    if (!/^(true|yes|on|1|false|no|off|0)$/.test(value)) this.refuse(name, say("true or false", "true 或 false"));
    return /^(true|yes|on|1)$/.test(value);
  }

  integer(name: string, least: number, most: number): number | undefined {
    const text = this.text(name)?.trim();
    if (text === undefined) return undefined;
    const fits = /^-?\d+$/.test(text) && Number(text) >= least && Number(text) <= most;
    return fits
      ? Number(text)
      : this.refuse(name, say(`a whole number from ${least} to ${most}`, `${least} 至 ${most} 的整数`));
  }

  /** Of settings that exclude one another, the one given in the strongest layer that gives any. */
  oneOf<Name extends string>(...names: Name[]): Name | undefined {
    const layer = this.layers.find((candidate) => names.some((name) => candidate[name] !== undefined));
    const given = names.filter((name) => layer?.[name] !== undefined);
    if (given.length > 1)
      throw new SetupError(
        phrase(
          "Give only one of {0}.",
          "{0} 只能指定其中一个。",
          joined(
            given.map((name) => this.label(name)),
            say(" and ", " 与 "),
          ),
        ),
      );
    return given[0];
  }

  protocol(fallback?: string): string {
    const name = this.text("protocol") ?? fallback;
    if (name === undefined)
      throw new SetupError(
        say(
          `Say which protocol, with --protocol: ${protocolNames.join(", ")}.`,
          `请用 --protocol 指定协议：${protocolNames.join(", ")}。`,
        ),
      );
    return knownProtocol(name);
  }

  language(): Language {
    const language = /^(en|zh)([-_].*)?$/.exec(this.text("lang")?.trim().toLowerCase() ?? localeLanguage())?.[1];
    return (language as Language | undefined) ?? this.refuse("lang", say("en or zh", "en 或 zh"));
  }

  seed(): number | undefined {
    return this.integer("seed", -(2 ** 31), 2 ** 32 - 1);
  }

  /** Makes the run's folder. Without `--out` it is a new one under reports/, named for the time and the run. */
  outFolder(name: string): string {
    const given = this.text("out");
    const stamp = new Date().toISOString().replace(/[-:]|\..*/g, "");
    try {
      mkdirSync(given ?? "reports", { recursive: true });
      return resolve(given ?? mkdtempSync(join("reports", `${stamp}-${name}-`)));
    } catch (error) {
      throw new SetupError(
        phrase(
          "Cannot make the folder {0}: {1}.",
          "无法创建文件夹 {0}：{1}。",
          given ?? "reports",
          causeWording(error),
        ),
      );
    }
  }

  label(name: string): Wording {
    const [flags, , file] = this.layers;
    const layer = this.layerOf(name);
    if (layer === flags) return verbatim(`--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`);
    return layer && layer === file
      ? say(`${variableFor(name)} in .env`, `.env 中的 ${variableFor(name)}`)
      : verbatim(variableFor(name));
  }

  refuse(name: string, wanted: Wording): never {
    const given = String(this.layerOf(name)?.[name]);
    throw new SetupError(
      phrase('{0} takes {1}, not "{2}".', '{0} 应为 {1}，而不是 "{2}"。', this.label(name), wanted, given),
    );
  }

  private layerOf(name: string): Flags | undefined {
    return this.layers.find((layer) => layer[name] !== undefined);
  }
}

export function roleNamed(typed: string): Role {
  const role = typed.trim().toLowerCase();
  if (role === "gateway" || role === "oms") return role;
  if (role === "client") return "oms";
  throw new SetupError(
    say(`The role is gateway or oms, not "${typed}".`, `角色应为 gateway 或 oms，而不是 "${typed}"。`),
  );
}
