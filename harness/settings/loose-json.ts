/** JSON as people type it: with comments and trailing commas. A message gives the line, and never the text, which may hold a password. */
import { phrase, say, WordedError, type Wording } from "../base/wording.ts";

/** A number as it was typed. It may be a price or an id, which a float would spoil. */
export class Numeral {
  constructor(readonly text: string) {}
}

/** An object is its members in order, so that one which is set twice can be told. */
export type Loose = string | boolean | null | Numeral | Loose[] | { readonly members: [name: string, value: Loose][] };

/** Deeper than any of our formats goes. */
const MOST_NESTING = 16;

const BLANK = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;
const STRING = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"/y;
const NUMBER = /-?\d+(\.\d+)?(e[-+]?\d+)?/iy;
const WORD = /(true|false|null)\b/iy;
/** What a word processor or a Chinese input method puts in place of JSON's punctuation. */
const LOOKALIKE = /[“”‘’＂，：｛｝［］【】]/y;

/** Throws an error whose wording completes "The file …". */
export function parseLooseJson(text: string): Loose {
  let at = 0;

  function match(pattern: RegExp): string | undefined {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0];
    at += found?.length ?? 0;
    return found;
  }

  function take(mark: string): boolean {
    match(BLANK);
    if (text[at] !== mark) return false;
    at++;
    return true;
  }

  /** What is `missing` belongs on the line of the last thing read, and not on that of the next. */
  function fail(wanted: Wording, missing = false): never {
    const before = text.slice(0, at);
    const ended = at === text.length;
    const line = (missing || ended ? before.trimEnd() : before).split("\n").length;
    const lookalike = match(LOOKALIKE);
    const found = lookalike
      ? say(`, not ${lookalike}`, `，而不是 ${lookalike}`)
      : ended
        ? say(", but the file ends there", "，但文件到此结束")
        : "";
    throw new WordedError(
      phrase("is not JSON: line {0} needs {1}{2}", "不是有效的 JSON：第 {0} 行需要{1}{2}", line, wanted, found),
    );
  }

  function string(): string | undefined {
    const quoted = match(STRING);
    try {
      return quoted && (JSON.parse(quoted.replaceAll("\t", "\\t")) as string);
    } catch {
      return fail(say("each backslash doubled", "双写的反斜杠"));
    }
  }

  function items<T>(close: string, item: () => T): T[] {
    const found: T[] = [];
    while (!take(close)) {
      found.push(item());
      if (take(close)) break;
      if (!take(",")) fail(say(`a comma or ${close}`, `逗号或 ${close}`), true);
    }
    return found;
  }

  function member(depth: number): [string, Loose] {
    const name = string() ?? fail(say('a name in "double quotes"', "带英文双引号的键名"));
    return take(":") ? [name, value(depth)] : fail(say("a colon", "冒号"), true);
  }

  function value(depth: number): Loose {
    if (depth > MOST_NESTING)
      throw new WordedError(say(`is nested more than ${MOST_NESTING} deep`, `嵌套超过 ${MOST_NESTING} 层`));
    if (take("[")) return items("]", () => value(depth + 1));
    if (take("{")) return { members: items("}", () => member(depth + 1)) };
    const word = match(WORD);
    if (word) return JSON.parse(word.toLowerCase()) as boolean | null;
    const number = match(NUMBER);
    return number
      ? new Numeral(number)
      : (string() ?? fail(say('a value, with any text in "double quotes"', "值（文本须加英文双引号）")));
  }

  match(BLANK);
  if (at === text.length) throw new WordedError(say("is empty", "是空的"));
  const whole = value(0);
  match(BLANK);
  return at === text.length ? whole : fail(say("nothing after the closing bracket", "结束括号之后不再有内容"));
}
