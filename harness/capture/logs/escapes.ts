/** Undoes what loggers do to bytes that they cannot print. Text is kept as Latin-1, a character for each byte. */
import { isUtf8 } from "node:buffer";

const CONTROLS: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f" };
const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

const byte = (digits: string, base: number): string => String.fromCharCode(parseInt(digits, base) & 0xff);
const asUtf8 = (text: string): string => Buffer.from(text).toString("latin1");

/** JSON, Java, C and Python. */
function backslashes(text: string): string {
  return text.replace(/(?:\\u[\da-f]{4})+|\\x[\da-f]{2}|\\[0-3][0-7]{2}|\\[nrtbf"'/\\]/gi, (escape) => {
    const letter = escape.charAt(1);
    if (escape.length === 2) return CONTROLS[letter] ?? letter;
    if (/x/i.test(letter)) return byte(escape.slice(2), 16);
    if (/\d/.test(letter)) return byte(escape.slice(1), 8);
    return asUtf8(escape.replace(/\\u(.{4})/gi, (_, unit: string) => String.fromCharCode(parseInt(unit, 16))));
  });
}

/** XML and HTML. */
function entities(text: string): string {
  return text.replace(/&(?:#(\d{1,5}|x[\da-f]{1,4})|(\w{2,4}));/gi, (whole, code?: string, name?: string) =>
    code ? asUtf8(String.fromCodePoint(Number(code.replace(/^x/i, "0x")))) : (ENTITIES[name ?? ""] ?? whole),
  );
}

function percents(text: string): string {
  return text.replace(/%([\da-f]{2})/gi, (_, digits: string) => byte(digits, 16));
}

/** `cat -v` */
function metas(text: string): string {
  return text.replace(/M-(\^?)([ -~])/g, (_, control: string, letter: string) =>
    String.fromCharCode(0x80 | (letter.charCodeAt(0) ^ (control ? 0x40 : 0))),
  );
}

const schemes: readonly ((text: string) => string)[] = [
  backslashes,
  // A JSON line inside another, as a container's log has it.
  (text) => backslashes(backslashes(text)),
  entities,
  percents,
  (text) => percents(text.replaceAll("+", " ")),
  // syslog
  (text) => text.replace(/#([0-3][0-7]{2})/g, (_, digits: string) => byte(digits, 8)),
  metas,
  // CSV
  (text) => text.replaceAll('""', '"'),
];

/** Each text that this may have been before it was escaped. */
export function unescapings(text: string): string[] {
  const undone = schemes.map((undo) => undo(text));
  // A logger that takes bytes for Latin-1 writes each of them as a character of its own.
  const narrowed = [text, ...undone].map((each) => {
    const bytes = Buffer.from(each, "latin1");
    return isUtf8(bytes) && !/[\u0100-\uffff]/.test(bytes.toString()) ? bytes.toString() : each;
  });
  return [...new Set([...undone, ...narrowed])].filter((each) => each !== text);
}
