/** `GATECERT_*` settings, from the environment and then from `.env`. */
import { existsSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import type * as DotEnv from "dotenv";
import { SetupError } from "../base/errors.ts";
import { nearest } from "../base/nearest.ts";
import { printable } from "../base/printable.ts";
import { readTextFile } from "../base/text-file.ts";
import { commandLanguage, phrase, say, type Wording } from "../base/wording.ts";
import { CERTIFICATE_KEYS } from "../scenario/certificate.ts";

/** Each is a flag's name: GATECERT_REQUIRE_COMPLETE is `requireComplete`. */
const NAMES = [
  "protocol",
  "connect",
  "listen",
  "run",
  "driver",
  "profile",
  "only",
  "cases",
  "out",
  "lang",
  "jobs",
  "seed",
  "strict",
  "requireComplete",
  "baseline",
  "shard",
  "testEnvironment",
  "password",
  "codec",
  "edition",
  ...CERTIFICATE_KEYS,
] as const;

export type Environment = Readonly<Partial<Record<string, string>>>;

const PREFIX = "GATECERT_";

export function variableFor(name: string): string {
  return PREFIX + name.replace(/[A-Z]/g, "_$&").toUpperCase();
}

const nameOf = new Map(NAMES.map((name) => [variableFor(name), name]));

/** The two layers, the stronger first. An empty value counts as unset. */
export function readEnvironment(variables = process.env, path = ".env"): Environment[] {
  // Only a warning, since a user's own scripts may have such names.
  for (const key of Object.keys(variables).filter(
    (name) => name.startsWith(PREFIX) && !nameOf.has(name.toUpperCase()),
  )) {
    const warning = phrase("warning: {0}.", "警告：{0}。", unknown(key));
    process.stderr.write(`gatecert: ${printable(warning[commandLanguage(process.argv, variables)])}\n`);
  }
  const isFile = existsSync(path) && statSync(path).isFile();
  // A stray space in a variable is easily made and hard to see. dotenv has already trimmed what was not in quotes.
  const trimmed = Object.fromEntries(Object.entries(variables).map(([key, value]) => [key, value?.trim()]));
  return [
    settingsIn(trimmed),
    settingsIn(isFile ? parseDotEnv(readTextFile(path, say("settings file", "设置文件")), path) : {}),
  ];
}

function unknown(key: string): Wording {
  return say(
    `there is no setting ${key}. The nearest is ${nearest(key, [...nameOf.keys()], 1).join()}`,
    `没有 ${key} 这项设置，最接近的是 ${nearest(key, [...nameOf.keys()], 1).join()}`,
  );
}

function settingsIn(variables: Environment): Environment {
  const settings = Object.entries(variables).map(([key, value]) => [nameOf.get(key.toUpperCase()), value]);
  return Object.fromEntries(settings.filter(([name, value]) => name && value?.trim())) as Environment;
}

/** dotenv passes over what it cannot read. A setting of ours must not be lost that way. */
export function parseDotEnv(text: string, path: string): Environment {
  const lines = text.replaceAll("\u00a0", " ").replaceAll("\u3000", " ").split("\n");
  const { parse } = createRequire(import.meta.url)("dotenv") as typeof DotEnv;
  const values = parse(lines.join("\n"));
  for (const [at, line] of lines.entries()) {
    const [, key, rest = ""] = /^[^\w#]*(?:export\s+|set\s+|env:)?(gatecert\w*)(.*)$/i.exec(line) ?? [];
    if (key === undefined) continue;
    const problem = (what: Wording): SetupError =>
      new SetupError(phrase("{0}, line {1}: {2}.", "{0} 第 {1} 行：{2}。", path, at + 1, what));
    if (!nameOf.has(key.toUpperCase())) throw problem(unknown(key));
    if (!Object.hasOwn(parse(line), key)) throw problem(say(`write it as ${key}=value`, `请写成 ${key}=值`));
    if (/^\s*=\s*[^\s"'`#][^#]*(?<!\s)#/.test(rest))
      throw problem(
        say(`the value of ${key} would be cut at its #. Put it in quotes`, `${key} 的值会在 # 处被截断，请加引号`),
      );
    if (/^\s*=\s*"[^"]*\\[nr]/.test(rest))
      throw problem(
        say(
          `in double quotes, \\n and \\r would break the value of ${key}. Put it in single quotes`,
          `在双引号中，\\n 和 \\r 会破坏 ${key} 的值，请改用单引号`,
        ),
      );
    if (/^\s*=\s*(["'])/.test(rest) && !/^\s*=\s*("[^"]*"|'[^']*')\s*(#.*)?$/.test(rest))
      throw problem(
        say(
          `put the whole value of ${key} in one pair of quotes, and use the other kind inside it`,
          `请把 ${key} 的整个值放在一对引号中，值内部使用另一种引号`,
        ),
      );
  }
  return values;
}
