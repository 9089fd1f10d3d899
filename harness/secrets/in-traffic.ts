/** The secrets that some traffic gives away, even where it cannot be read. */
import { getOrMake } from "../base/maps.ts";
import type { Codec, Decoded, Span } from "../wire/codec.ts";
import type { Schema } from "../wire/schema.ts";

/**
 * Password, NewPassword, their encrypted forms and ValidationCode, whether or not the protocol has them. A value ends
 * where the next field begins, whatever stands for SOH.
 */
const SOH_SIGN = String.raw`(?:\x01|\||\^A|<SOH>|\[SOH\]|\\{1,2}(?:x01|u0001|001)|#001|\u2401)`;
export const SECRET_TAG = new RegExp(
  String.raw`(?<=(?:^|\D|${SOH_SIGN})(?:554|925|1402|1404|8539)=)[^\x01\r\n]{1,256}?(?=\x01|(?:${SOH_SIGN}|[ ,;])+\d{1,5}=|${SOH_SIGN}?$)`,
  "gm",
);
/** In a Logon, RawData carries credentials. */
// eslint-disable-next-line no-control-regex
const LOGON_DATA = /(?<=\x0135=A\x01.{0,1000}\x0196=)[^\x01]+/gs;
/** SZSE's binary header, and its Logon's two CompIDs when they have their right width. */
const HEADER = 8;
const BOTH_IDS = 40;
const LOGON_SIZE = { least: 24, most: 512 };
const VERSION = /\d\.\d\d?$/;
/** Fewer characters of a secret tell little, and are common elsewhere. */
const SHORTEST_PART = 3;

const SMALL_NUMBER = 1000n;

const secretive = new WeakMap<Schema, boolean>();

function hasSecret(schema: Schema): boolean {
  return getOrMake(secretive, schema, () => Object.values(schema.layout).some(({ secret }) => secret));
}

export function secretsIn(codec: Codec, bytes: Buffer, decoded: Decoded): string[] {
  const { schema, fields, findings } = decoded;
  const clean = fields !== undefined && findings.length === 0;
  if (clean && schema && schema.name !== "Logon" && !hasSecret(schema)) return [];

  const text = bytes.toString("latin1");
  const tagged = [
    ...(text.match(SECRET_TAG) ?? []),
    ...(text.includes("\x0196=") ? (text.match(LOGON_DATA) ?? []) : []),
  ];
  if (codec.syntax === "tag=value") return tagged;
  const declared = codec.spans(bytes).flatMap((span) => (span.field.secret ? valuesAt(bytes, span) : []));
  const logon = codec.schemas.find(({ name }) => name === "Logon");
  const interval = fields?.["HeartBtInt"];
  const aligned = clean && typeof interval === "number" && Math.abs(interval) < 2 ** 16;
  const maybeLogon = logon && hasSecret(logon) && (schema === logon || !schema);
  if (!maybeLogon || aligned) return [...tagged, ...declared];
  const guessed = passwordsInBrokenLogon(text, schema === logon);
  return [...tagged, ...guessed, ...partsAstray(codec.spans(bytes), bytes, guessed)];
}

/** A number is sought as its digits and as its bytes. A small one is in any frame. */
function valuesAt(bytes: Buffer, { field, offset, length }: Span): string[] {
  const text = bytes.toString("latin1", offset, offset + length);
  if (field.kind === "text") return [text.replace(/\0+$/, "")];
  const number = BigInt(`0x0${bytes.toString("hex", offset, offset + length)}`);
  return number < SMALL_NUMBER || /^\*+$/.test(text) ? [] : [number.toString(), text];
}

/** With a wrong width or byte order, the password is still a word that is neither a CompID nor the version. */
function passwordsInBrokenLogon(text: string, typed: boolean): string[] {
  const body = text.slice(HEADER, LOGON_SIZE.most);
  const looksLikeOne = typed || text.startsWith("\x01\0\0\0") || /\d\.\d\d[ \0]{4}/.test(body);
  if (!looksLikeOne || text.length < LOGON_SIZE.least) return [];
  const words = [...body.matchAll(/[!-~]+/g)];
  // Two CompIDs that fill their fields read as one word.
  const ids = (words[0]?.[0].length ?? 0) > BOTH_IDS / 2 ? 1 : 2;
  return words.slice(ids).flatMap(({ 0: word, index }) => {
    const password = word.replace(VERSION, "");
    // The last byte of HeartBtInt may be a printable character too.
    const afterNumber = body.startsWith("\0\0\0", index - 3) ? [password.slice(1)] : [];
    return [password, ...afterNumber].filter(({ length }) => length >= SHORTEST_PART);
  });
}

/** What is left of a password that lies across fields: beside its own field's stars, and in others as text or a number. */
function partsAstray(spans: readonly Span[], bytes: Buffer, passwords: readonly string[]): string[] {
  return passwords.flatMap((password) => {
    const start = bytes.indexOf(password, HEADER, "latin1");
    const within = (from: number, to: number): string =>
      bytes.toString("latin1", Math.max(start, from), Math.min(start + password.length, to));
    const parts = spans.flatMap(({ field, offset, length }) => {
      const end = offset + length;
      if (field.secret) return [within(0, offset), within(end, Infinity)];
      const part = within(offset, end);
      if (field.kind === "text" || part.length < SHORTEST_PART) return part;
      return [part, BigInt(`0x${bytes.toString("hex", offset, end)}`).toString()];
    });
    return parts.filter(({ length }) => length >= SHORTEST_PART);
  });
}
