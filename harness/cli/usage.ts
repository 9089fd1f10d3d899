/** Commander has its headings and errors in English only, so these alone are translated by their text. */
import type { Language } from "../base/wording.ts";

const chinese: readonly (readonly [RegExp, string])[] = [
  [/^Usage:/, "用法："],
  [/^Options:/, "选项："],
  [/^Commands:/, "命令："],
  [/unknown option ('.*')/, "未知的选项 $1"],
  [/unknown command ('.*')/, "未知的命令 $1"],
  [/missing required argument ('.*')/, "缺少参数 $1"],
  [/required option ('.*') not specified/, "缺少选项 $1"],
  [/option ('.*') argument missing/, "选项 $1 缺少取值"],
  [
    /too many arguments for ('.*')\. Expected (\d+) arguments? but got (\d+)\./,
    "$1 的参数过多：应为 $2 个，实际为 $3 个。",
  ],
  [/\(Did you mean (?:one of )?(.*)\?\)/, "（是否指 $1？）"],
];

export function usageIn(language: Language, text: string): string {
  return language === "en" ? text : chinese.reduce((result, [pattern, zh]) => result.replace(pattern, zh), text);
}

/** Our errors start with the command's name, and take one line. */
export function asOurError(text: string): string {
  return text.replace(/^error:/, "gatecert:").replace("\n(Did you mean", " (Did you mean");
}
