/** What a command is to do: from flags, then the environment and `.env`, then the profile, then defaults. */
import { mkdirSync, mkdtempSync } from "node:fs";
import { join, resolve } from "node:path";
import { causeOf, SetupError } from "../base/errors.ts";
import { localeLanguage, say, wordingOf, type Language, type Text } from "../base/wording.ts";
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
    if (typeof value === "string" && value.trim() === "") this.refuse(name, "a value");
    return value === undefined ? undefined : String(value);
  }

  list(name: string): string[] {
    const items = this.text(name)
      ?.split(/[\s,]+/)
      .filter(Boolean);
    return items?.length === 0 ? this.refuse(name, "a value") : (items ?? []);
  }

  switch(name: string): boolean {
    const value = this.text(name)?.toLowerCase() ?? "false";
    if (!/^(true|yes|on|1|false|no|off|0)$/.test(value)) this.refuse(name, "true or false");
    return /^(true|yes|on|1)$/.test(value);
  }

  integer(name: string, least: number, most: number): number | undefined {
    const text = this.text(name)?.trim();
    if (text === undefined) return undefined;
    const fits = /^-?\d+$/.test(text) && Number(text) >= least && Number(text) <= most;
    return fits ? Number(text) : this.refuse(name, `a whole number from ${least} to ${most}`);
  }

  /** Of settings that exclude one another, the one given in the strongest layer that gives any. */
  oneOf<Name extends string>(...names: Name[]): Name | undefined {
    const layer = this.layers.find((candidate) => names.some((name) => candidate[name] !== undefined));
    const given = names.filter((name) => layer?.[name] !== undefined);
    if (given.length > 1)
      throw new SetupError(`Give only one of ${given.map((name) => this.label(name)).join(" and ")}.`);
    return given[0];
  }

  protocol(fallback?: string): string {
    const name = this.text("protocol") ?? fallback;
    if (name === undefined) throw new SetupError(`Say which protocol, with --protocol: ${protocolNames.join(", ")}.`);
    return knownProtocol(name);
  }

  language(): Language {
    const language = /^(en|zh)([-_].*)?$/.exec(this.text("lang")?.trim().toLowerCase() ?? localeLanguage())?.[1];
    return (language as Language | undefined) ?? this.refuse("lang", "en or zh");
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
      throw new SetupError(`Cannot make the folder ${given ?? "reports"}: ${causeOf(error)}.`);
    }
  }

  label(name: string): string {
    const [flags, , file] = this.layers;
    const layer = this.layerOf(name);
    if (layer === flags) return `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`;
    return layer && layer === file ? `${variableFor(name)} in .env` : variableFor(name);
  }

  refuse(name: string, wanted: Text): never {
    const { en, zh } = wordingOf(wanted);
    const [label, given] = [this.label(name), String(this.layerOf(name)?.[name])];
    throw new SetupError(say(`${label} takes ${en}, not "${given}".`, `${label} 应为 ${zh}，而不是 "${given}"。`));
  }

  private layerOf(name: string): Flags | undefined {
    return this.layers.find((layer) => layer[name] !== undefined);
  }
}

export function roleNamed(typed: string): Role {
  const role = typed.trim().toLowerCase();
  if (role === "gateway" || role === "oms") return role;
  if (role === "client") return "oms";
  throw new SetupError(`The role is gateway or oms, not "${typed}".`);
}
