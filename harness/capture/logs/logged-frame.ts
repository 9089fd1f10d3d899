/** A log may have escaped, re-encoded, masked or left out part of a frame. None of that is the sender's fault. */
import { isAscii, isUtf8 } from "node:buffer";
import { byteSum, type Codec } from "../../wire/codec.ts";
import { findTrailer, readHead, spellSum } from "../../wire/tag-value/frame.ts";
import { SOH } from "../../wire/tag-value/syntax.ts";
import { decodeText, encodeText } from "../../wire/tag-value/text.ts";
import type { Occurrence } from "../events.ts";
import { unescapings } from "./escapes.ts";

const MASKED = /^(|.*\*.*|x+|#+|\.{3,}|[<[(].*[>\])]|masked|hidden|redacted)$/i;
/** Password, NewPassword, and Username, which is hidden with them. No rule reads their values. */
const CREDENTIAL = /^(553|554|925|8539)=/;
/** RawDataLength: what follows is bytes, not text. */
const DATA = "\x0195=";
/** `1=x` and SOH. */
const SHORTEST_FIELD = 4;
/** The second byte of a GBK character may be a bar, a caret or a backslash. */
const GBK_CHARACTER = /([\x81-\xfe][\x40-\xfe])/;

const bytesOf = (text: string): Buffer => Buffer.from(text, "latin1");

/** A stand-in that no tag follows is part of a value. */
function withSoh(text: string, standIn: string): string {
  if (standIn === SOH) return text;
  return text.split(standIn).reduce((frame, part) => frame + (/^\d+=/.test(part) ? SOH : standIn) + part);
}

function withSohOutsideGbk(text: string, standIn: string): string {
  // One who turns every bar into SOH turns those within characters too.
  // eslint-disable-next-line no-control-regex
  if (standIn === SOH) return text.replace(/[\x81-\xfe][\x01\x40-\xfe]/g, (pair) => pair.replace(SOH, "|"));
  const parts = text.split(GBK_CHARACTER);
  return parts.map((part, index) => (index % 2 === 0 ? withSoh(part, standIn) : part)).join("");
}

function textOf(logged: Buffer): string | undefined {
  return isAscii(logged) || logged.includes(DATA) ? undefined : decodeText(logged, isUtf8(logged) ? "utf-8" : "gbk");
}

/** The same text in each encoding that it may have been sent in. */
function encodings(logged: Buffer): Buffer[] {
  const text = textOf(logged);
  const spelt = text === undefined ? [] : [encodeText(text, "gbk"), encodeText(text, "utf-8")];
  return [logged, ...spelt.filter((bytes) => bytes !== undefined)];
}

/**
 * The bytes that were sent, if some reading of the text has a right length and checksum; else its likeliest reading.
 * `text` ends before the last SOH, which a log may leave out.
 */
export function asSent(text: string, standIn: string): Buffer {
  const plain = bytesOf(withSoh(text, standIn) + SOH);
  if (isSealed(plain)) return plain;
  const splittings = [...new Set([withSoh(text, standIn), withSohOutsideGbk(text, standIn)])];
  const texts = [...splittings, ...splittings.flatMap(unescapings)];
  const readings = texts.flatMap((each) => encodings(bytesOf(each + SOH)));
  const proven =
    readings.find(isSealed) ?? readings.map(sealed).find((frame) => sameSum(frame, plain) && !hasLength(plain));
  // The sender may have got one of the two wrong.
  const likely = proven ?? readings.find(hasRightSum) ?? readings.find(hasRightLength);
  const escaped = /^[\\&%]/.test(standIn) ? texts[splittings.length] : undefined;
  return likely ?? (escaped === undefined ? plain : bytesOf(escaped + SOH));
}

/** The frame as it stands; or rebuilt, if what a log does explains why its length or checksum is wrong. */
export function restore(codec: Codec, logged: Buffer): Occurrence {
  const rebuilt = isSealed(logged) ? undefined : alteration(codec, logged);
  if (!rebuilt) return { event: "frame", bytes: logged };
  const text = textOf(logged);
  const spelt = text === undefined ? undefined : encodeText(text, codec.encoding === "gbk" ? "gbk" : "utf-8");
  return { event: "frame", bytes: sealed(spelt ?? logged), rebuilt };
}

function alteration(codec: Codec, logged: Buffer): "whole" | "partial" | undefined {
  const fields = logged.toString("latin1").split(SOH);
  const valueOf = (field: string): string => field.slice(field.indexOf("=") + 1, 100).trim();
  if (fields.some((field) => !CREDENTIAL.test(field) && valueOf(field).includes("***"))) return "partial";
  if (fields.some((field) => CREDENTIAL.test(field) && MASKED.test(valueOf(field)))) return "whole";
  // A log that changes a frame spoils its checksum, so a right one shows that a wrong length was sent.
  if (hasRightSum(logged)) return undefined;
  if (findTrailer(logged) === undefined || !hasLength(logged)) return "whole";
  if (hasRightLength(logged)) {
    // A packet viewer shows a point for each byte of Chinese, and U+FFFD takes as many bytes as a character of it.
    return ["..", "??", "\ufffd"].some((sign) => logged.includes(sign)) ? "whole" : undefined;
  }
  // Question marks are what is left of Chinese in a log that could not hold it.
  if (textOf(logged) !== undefined || logged.includes("??")) return "whole";

  const whole = sealed(logged);
  const lacking = Number(valueOf(fields[1] ?? "")) - (bodyOf(logged)?.length ?? Infinity);
  if (!(lacking >= SHORTEST_FIELD) || sameSum(whole, logged)) return undefined;
  const { schema, fields: read } = codec.decode(whole);
  const secrets = Object.entries(schema?.layout ?? {}).filter(([, field]) => field.secret);
  return read && secrets.some(([name]) => read[name] === undefined) ? "whole" : "partial";
}

function hasLength(frame: Buffer): boolean {
  return frame.indexOf(`${SOH}9=`) === frame.indexOf(SOH);
}

/** What BodyLength counts, whether or not the frame has that field and a CheckSum. */
function bodyOf(frame: Buffer): Buffer | undefined {
  const head = readHead(frame, 0);
  const end = findTrailer(frame) ?? frame.length;
  if (!hasLength(frame)) return frame.subarray(frame.indexOf(SOH) + 1, end);
  return !head || "code" in head || end < head.bodyStart ? undefined : frame.subarray(head.bodyStart, end);
}

function statedLength(frame: Buffer): string | undefined {
  const head = readHead(frame, 0);
  return head && !("code" in head) ? head.length.text : undefined;
}

function statedSum(frame: Buffer): string | undefined {
  const end = findTrailer(frame);
  return end === undefined ? undefined : frame.toString("latin1", end + 3, frame.length - 1);
}

export function hasRightLength(frame: Buffer): boolean {
  return Number(statedLength(frame)) === bodyOf(frame)?.length;
}

function hasRightSum(frame: Buffer): boolean {
  return Number(statedSum(frame)) === byteSum(frame, 0, findTrailer(frame) ?? 0);
}

function sameSum(one: Buffer, other: Buffer): boolean {
  return statedSum(one) === statedSum(other);
}

function isSealed(frame: Buffer): boolean {
  return hasRightLength(frame) && hasRightSum(frame);
}

/** The frame with the BodyLength and CheckSum that its bytes call for. */
function sealed(frame: Buffer): Buffer {
  const body = bodyOf(frame);
  if (!body) return frame;
  const length = hasRightLength(frame) ? statedLength(frame) : body.length;
  const opening = bytesOf(`${frame.toString("latin1", 0, frame.indexOf(SOH))}${SOH}9=${length}${SOH}`);
  const sum = (byteSum(opening, 0, opening.length) + byteSum(body, 0, body.length)) & 0xff;
  return Buffer.concat([opening, body, bytesOf(`10=${spellSum(sum)}${SOH}`)]);
}
