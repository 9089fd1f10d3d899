/** JSON as people type it: with comments and trailing commas. A message gives the line, and never the text, which may hold a password. */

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

/** Throws a SyntaxError whose message completes "The file …". */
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
    return text[at] === mark && Boolean(++at);
  }

  /** What is `missing` belongs on the line of the last thing read, and not on that of the next. */
  function fail(wanted: string, missing = false): never {
    const before = text.slice(0, at);
    const ended = at === text.length;
    const line = (missing || ended ? before.trimEnd() : before).split("\n").length;
    const lookalike = match(LOOKALIKE);
    const found = lookalike ? `, not ${lookalike}` : ended ? ", but the file ends there" : "";
    throw new SyntaxError(`is not JSON: line ${line} needs ${wanted}${found}`);
  }

  function string(): string | undefined {
    const quoted = match(STRING);
    try {
      return quoted && (JSON.parse(quoted.replaceAll("\t", "\\t")) as string);
    } catch {
      return fail("each backslash doubled");
    }
  }

  function items<T>(close: string, item: () => T): T[] {
    const found: T[] = [];
    while (!take(close)) {
      found.push(item());
      if (take(close)) break;
      if (!take(",")) fail(`a comma or ${close}`, true);
    }
    return found;
  }

  function member(depth: number): [string, Loose] {
    const name = string() ?? fail('a name in "double quotes"');
    return take(":") ? [name, value(depth)] : fail("a colon", true);
  }

  function value(depth: number): Loose {
    if (depth > MOST_NESTING) throw new SyntaxError(`is nested more than ${MOST_NESTING} deep`);
    if (take("[")) return items("]", () => value(depth + 1));
    if (take("{")) return { members: items("}", () => member(depth + 1)) };
    const word = match(WORD);
    if (word) return JSON.parse(word.toLowerCase()) as boolean | null;
    const number = match(NUMBER);
    return number ? new Numeral(number) : (string() ?? fail('a value, with any text in "double quotes"'));
  }

  match(BLANK);
  if (at === text.length) throw new SyntaxError("is empty");
  const whole = value(0);
  match(BLANK);
  return at === text.length ? whole : fail("nothing after the closing bracket");
}
