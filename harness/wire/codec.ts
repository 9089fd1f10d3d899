/** What every encoding offers, whether binary, tag=value, or one inside the other. */
import { joined, phrase, say, verbatim, WordedError, type Wording } from "../base/wording.ts";
import type { Field, Fields, Layout, Schema } from "./schema.ts";

export type FindingCode =
  /** The stream cannot be cut into frames here. */
  | "framing"
  /** The frame is longer than the protocol allows. */
  | "oversize"
  | "checksum"
  | "unknown-type"
  /** The body is not what its schema lays out: too short, a wrong count, a missing, repeated or misplaced tag. */
  | "layout"
  /** Bytes or tags after the last known field. Conforming where the protocol provides for extensions. */
  | "extension"
  /** Text that is wrongly padded or encoded, or too long. */
  | "text"
  /** Printable text outside the digits, letters and spaces that a field is meant to hold. */
  | "characters"
  /** A value outside its list, range or format. */
  | "value"
  /** A reserved field that does not hold its default. */
  | "unused";

/** Something wrong with a frame. */
export interface Finding {
  readonly code: FindingCode;
  /** The field's path: `Price`, `Groups[1].SetID`, `ReqStepText.ClOrdID`. */
  readonly field?: string;
  readonly tag?: number;
  /** In bytes from the start of the frame. */
  readonly offset?: number;
  readonly value: Wording;
  readonly wanted: Wording;
  /** The common mistake that would explain it. */
  readonly hint?: Wording;
}

export interface WireMessage {
  readonly schema: Schema;
  /** What the header holds besides type and length, such as MsgSeqNum. */
  readonly header: Fields;
  readonly fields: Fields;
}

export interface Decoded {
  readonly msgType: string;
  /** Undefined for an unknown type. */
  readonly schema: Schema | undefined;
  readonly header: Fields;
  /** Undefined if the body could not be read; a finding says why. */
  readonly fields: Fields | undefined;
  /** On framing and layout. `inspect` adds those on values. */
  readonly findings: readonly Finding[];
}

/** Where a field lies in a frame. In tag=value it covers the value alone. */
export interface Span {
  readonly path: string;
  readonly field: Field;
  readonly offset: number;
  readonly length: number;
}

/** Ways to make an outgoing frame wrong. Length and checksum are right unless they are overridden too. */
export interface Damage {
  readonly msgType?: string;
  readonly bodyLength?: number | string;
  /** Given the right checksum, the one to send. */
  readonly checksum?: (right: number) => number;
  /** Bytes to send for a field, by path, whatever its type allows; null leaves the field out. */
  readonly raw?: Readonly<Record<string, Buffer | string | null>>;
  /** Adds this many bytes of unknown content after the last field, as a later edition would. */
  readonly extend?: number;
  /** Cuts this many bytes off the end of the body. */
  readonly shorten?: number;
}

export interface Codec {
  readonly syntax: "binary" | "tag=value";
  readonly schemas: readonly Schema[];
  /** The fields of `WireMessage.header`. */
  readonly header: Layout;
  /** All that comes before a body and after it. */
  readonly framing: { readonly header: Layout; readonly trailer: Layout; readonly beginString?: string };
  /** Of text: `ascii`, `utf-8`, `gbk`. */
  readonly encoding: string;
  /** In bytes, for the whole frame. */
  readonly maxFrame: number;
  /** Where `maxFrame` binds the OMS alone: our own limit on the types that an OMS never sends. */
  readonly maxGatewayFrame?: number;
  /**
   * The length of the frame that begins at `start`, which may be more than has arrived;
   * undefined if it is too early to tell; a finding if no frame can begin there.
   */
  measure(bytes: Buffer, start: number): number | Finding | undefined;
  /** Reads one frame. Never throws, whatever the bytes. */
  decode(frame: Buffer): Decoded;
  /** A field that is left out takes its empty value. One that does not fit is an `EncodeError`, never cut. */
  encode(message: WireMessage, damage?: Damage): Buffer;
  /** Every field that can be located, in wire order: header, counters and trailer too. Never throws. */
  spans(frame: Buffer): Span[];
  /** Puts the checksum right, in place, after a frame's bytes were changed. */
  reseal(frame: Buffer): void;
}

export class EncodeError extends WordedError {
  override readonly name = "EncodeError";
}

export const MISSING = say("missing", "缺失");

/** "Price (tag 44, offset 120) is 1.2.3" */
export function whatWasFound({ field, tag, offset, value }: Finding): Wording {
  const places = [
    ...(tag === undefined ? [] : [verbatim(`tag ${tag}`)]),
    ...(offset === undefined ? [] : [say(`offset ${offset}`, `偏移 ${offset}`)]),
  ];
  const place = places.length > 0 ? phrase(" ({0})", "（{0}）", joined(places)) : "";
  return phrase("{0}{1} is {2}", "{0}{1}：{2}", field ?? say("The frame", "消息"), place, value);
}

export function findingWording(finding: Finding): Wording {
  const hint = finding.hint ? phrase(". {0}", "。{0}", finding.hint) : "";
  return phrase("{0}; wanted {1}{2}", "{0}；应为 {1}{2}", whatWasFound(finding), finding.wanted, hint);
}

/** As stored formats and JSON give it, which is in English. */
export function describeFinding(finding: Finding): string {
  return findingWording(finding).en;
}

/** A finding as JSON gives it. */
export function inEnglish(finding: Finding): object {
  return { ...finding, value: finding.value.en, wanted: finding.wanted.en, hint: finding.hint?.en };
}

/** The checksum of every protocol here: the sum of the bytes, modulo 256. */
export function byteSum(bytes: Buffer, start: number, end: number): number {
  let sum = 0;
  for (let at = start; at < end; at++) sum += bytes[at]!;
  return sum & 0xff;
}
