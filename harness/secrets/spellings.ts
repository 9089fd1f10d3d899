/** Finds one secret in text, however it is spelt: quoted, escaped, or as hex, decimal bytes or base64. */
import { printable, shellWord } from "../base/printable.ts";

export type Range = readonly [start: number, end: number];

/** A shorter secret is sought only as text, since its hex or base64 turns up by chance. */
const SHORTEST_ENCODED = 4;
/** A shorter one is sought only as a word of its own. */
const SHORTEST_INSIDE_WORD = 6;
/** What may stand between two bytes of hex. */
const HEX_GAP = String.raw`(?:[ ,:%-]|0x|\\{1,2}(?:x|u00)){0,4}`;
const DUMP_ROW = /(?:[\da-f]{2,4} ){4}|^\W*[\da-f]{4,8}\W+[\da-f]{2}/i;
const ENTITIES: Readonly<Record<string, string>> = { "&": "amp", "<": "lt", ">": "gt", '"': "quot", "'": "apos" };

function literal(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** A letter or a digit stands as it is. Any other character may be escaped, by any of the common schemes. */
function characterPattern(character: string): string {
  if (/[a-z\d]/i.test(character)) return character;
  const code = character.charCodeAt(0);
  const bytes = Buffer.from(character);
  const hex = (prefix: string): string => bytes.toString("hex").replace(/../g, `${prefix}$&`);
  const forms = [
    character,
    `\\${character}`,
    `\\\\\\${character}`,
    printable(character),
    JSON.stringify(character).slice(1, -1),
    shellWord(` ${character}`).slice(2, -1),
    bytes.toString("latin1"),
    hex("%"),
    hex("\\x"),
    `\\u${code.toString(16).padStart(4, "0")}`,
    `&#${code};`,
    `&#x${code.toString(16)};`,
    `&${ENTITIES[character] ?? `#${code}`};`,
    character === " " ? "+" : character,
  ];
  const longestFirst = [...new Set(forms)].sort((a, b) => b.length - a.length);
  return `(?:${longestFirst.map(literal).join("|")})`;
}

/** The characters that these bytes alone decide, at each of their three alignments. */
function base64Cores(bytes: Buffer): string[] {
  return [0, 1, 2].flatMap((shift) => {
    const shifted = Buffer.concat([Buffer.alloc(shift), bytes]);
    const core = (text: string): string => text.slice(Math.ceil((4 * shift) / 3), Math.floor((4 * shifted.length) / 3));
    return [core(shifted.toString("base64")), core(shifted.toString("base64url"))];
  });
}

/** Part of a line, with the place in the whole text of each of its characters. */
interface View {
  readonly text: string;
  readonly places: readonly number[];
}

function viewsOf(text: string, keep: (line: string) => Iterable<RegExpExecArray>): View[] {
  return [...text.matchAll(/.+/g)].map((line) => {
    const kept = [...keep(line[0])];
    return { text: kept.map(([character]) => character).join(""), places: kept.map(({ index }) => line.index + index) };
  });
}

/** Where a word is broken over several lines, with anything else between its parts, as in a hex dump. */
function brokenOver(views: readonly View[], word: string): Range[] {
  const places: number[] = [];
  const follow = (line: number, rest: string, shortest: number): boolean => {
    const view = views[line];
    if (!view) return false;
    let longest = 0;
    while (longest < rest.length && view.text.includes(rest.slice(0, longest + 1))) longest++;
    for (let length = longest; length >= Math.min(shortest, rest.length); length--) {
      // A middle line is a whole row of the word, and no dump has rows of fewer than eight bytes.
      if (length < rest.length && !follow(line + 1, rest.slice(length), 8)) continue;
      const part = rest.slice(0, length);
      for (const at of [view.text.indexOf(part), view.text.lastIndexOf(part)])
        places.push(...view.places.slice(at, at + length));
      return true;
    }
    return false;
  };
  views.forEach((_, line) => follow(line, word, 1));
  return places.map((place) => [place, place + 1]);
}

export class Spellings {
  /** It could not be mistaken for an account, an id or a word. */
  readonly distinctive: boolean;
  private readonly pattern: RegExp;
  private readonly bytes: Buffer;

  constructor(readonly secret: string) {
    const bytes = Buffer.from(secret, /[\u0100-\uffff]/.test(secret) ? "utf8" : "latin1");
    this.bytes = bytes;
    this.distinctive = secret.length >= 8 && /\D/.test(secret) && /[^a-z]/i.test(secret) && /[^A-Z\d]/.test(secret);
    const text = [...secret].map(characterPattern).join("");
    const edge = secret.length < SHORTEST_INSIDE_WORD ? "[a-z\\d]" : /^\d+$/.test(secret) ? "\\d" : undefined;
    const forms = [edge ? `(?<!${edge})${text}(?!${edge})` : text];
    if (bytes.length >= SHORTEST_ENCODED) {
      const pairs = [...bytes].map((byte) => byte.toString(16).padStart(2, "0"));
      const decimals = [...bytes].map((byte) => (byte < 0x80 ? byte : `(?:${byte}|${byte - 0x100})`));
      const cores = [...new Set(base64Cores(bytes))].map(literal);
      // The characters at either end of base64 hold some of its bits.
      const base64 = String.raw`[\w+/-]?(?:${cores.join("|")})[\w+/-]?`;
      const utf16 = pairs.join(`${HEX_GAP}00${HEX_GAP}`);
      forms.push(pairs.join(HEX_GAP), utf16, decimals.join(",? ?"), base64);
    }
    this.pattern = new RegExp(forms.join("|"), "gi");
  }

  find(text: string): Range[] {
    this.pattern.lastIndex = 0;
    if (!this.pattern.test(text)) return [];
    this.pattern.lastIndex = 0;
    return [...text.matchAll(this.pattern)].map((match) => [match.index, match.index + match[0].length]);
  }

  /** The parts of it that are on different lines. */
  findBroken({ digits, rows, wrapped }: Lines): Range[] {
    if (this.bytes.length < SHORTEST_ENCODED) return [];
    return [
      ...brokenOver(digits, this.bytes.toString("hex")),
      ...brokenOver(rows, this.secret),
      ...base64Cores(this.bytes).flatMap((core) => brokenOver(wrapped, core)),
    ];
  }
}

/** The lines of a text that may hold part of a secret: their hex digits, the rows of dumps, and wrapped base64. */
export interface Lines {
  readonly digits: readonly View[];
  readonly rows: readonly View[];
  readonly wrapped: readonly View[];
}

export function linesOf(text: string): Lines {
  const whole = (kind: RegExp) => (line: string) => (kind.test(line) ? line.matchAll(/./g) : []);
  const digitsOf = (line: string): Iterable<RegExpExecArray> =>
    /(?:[\da-f]{2}\W{0,2}(?:0?x)?){6}|^\W*(?:0?x)?[\da-f]{2}/i.test(line)
      ? line.toLowerCase().matchAll(/(?!0x)[\da-f]/g)
      : [];
  return {
    digits: viewsOf(text, digitsOf),
    rows: viewsOf(text, whole(DUMP_ROW)),
    wrapped: viewsOf(text, whole(/[\w+/-]{40}|^[\w+/-]+=*$/)),
  };
}
