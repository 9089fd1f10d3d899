/** Takes the mistakes in framing out of a frame that a codec wrote, one by one, so that none hides what lies within. */
import { say, verbatim, type Wording } from "../../base/wording.ts";
import type { Codec, FindingCode } from "../../wire/codec.ts";
import { findTrailer, readHead, spellSum, TRAILER_SIZE } from "../../wire/tag-value/frame.ts";
import * as frames from "../causes/frames.ts";
import { bent, hasLists, headerSize, lengthName, nestings, swapIntegers, TRAILER } from "../causes/misreadings.ts";
import type { Mistake } from "../causes/mistake.ts";
import { LITTLE_ENDIAN } from "../causes/values.ts";
import type { MessageProbe } from "../generate/probe.ts";
import type { Flaw } from "./flaw.ts";

export interface Misframing extends Omit<Flaw, "requirement" | "level" | "op"> {
  readonly code: FindingCode;
}

export interface Mended {
  readonly misframings: readonly Misframing[];
  /** The frame without them. Undefined if its fields cannot be told apart. */
  readonly frame?: Buffer;
}

const bytes = (size: number): Wording => say(`${size} bytes`, `${size} 字节`);

export function mend(codec: Codec, probe: MessageProbe, written: Buffer): Mended {
  return codec.syntax === "binary" ? mendBinary(codec, probe, written) : mendText(codec, written);
}

function wrongLength(codec: Codec, sent: number, sizes: frames.Sizes, more: readonly Mistake[] = []): Misframing[] {
  if (sent === sizes.body) return [];
  const field = lengthName(codec);
  const known = frames.lengthMistakes(field).filter(({ gives }) => gives(sizes) === sent);
  return [
    {
      code: "framing",
      expected: say(`${field} ${sizes.body}, the length of the body`, `${field} ${sizes.body}，即消息体的长度`),
      received: verbatim(`${field} ${sent}`),
      field,
      suspects: [...known, ...more, frames.lengthOffBy(field, sent - sizes.body)],
      otherwise: { name: "wrong-length" },
    },
  ];
}

function wrongSum(field: string, sent: number, summed: frames.Summed): Misframing[] {
  const right = frames.rightSum(summed);
  if (sent === right) return [];
  const known = frames.checksumMistakes.filter(({ gives }) => gives(summed) >>> 0 === sent >>> 0);
  return [
    {
      code: "checksum",
      expected: verbatim(`${field} ${right}`),
      received: verbatim(`${field} ${sent}`),
      field,
      suspects: [frames.constantChecksum(sent), ...known],
      otherwise: { name: "wrong-checksum" },
    },
  ];
}

function mendText(codec: Codec, written: Buffer): Mended {
  const [head, end] = [readHead(written, 0), findTrailer(written)];
  if (!head || "code" in head || end === undefined || end < head.bodyStart) return { misframings: [], frame: written };
  const { begin, length, bodyStart } = head;
  const body = written.subarray(bodyStart, end);
  const sum = written.toString("latin1", end + 3, written.length - 1);
  if (!/^\d+$/.test(length.text) || !/^-?\d+$/.test(sum)) return { misframings: [], frame: written };

  const sizes = { header: bodyStart, body: body.length, trailer: TRAILER_SIZE };
  const text = body.toString();
  const inCharacters = [text.length, [...text].length].includes(Number(length.text));
  const summed = { bytes: written.subarray(0, end), bodyStart };
  const misframings = [
    ...wrongLength(codec, Number(length.text), sizes, inCharacters ? [frames.LENGTH_IN_CHARACTERS] : []),
    ...wrongSum("CheckSum", Number(sum), summed),
  ];
  const right = frames.rightSum(summed);
  if (Number(sum) === right && sum !== spellSum(right)) {
    misframings.push({
      code: "checksum",
      expected: verbatim(`CheckSum ${spellSum(right)}`),
      received: verbatim(`CheckSum ${sum}`),
      field: "CheckSum",
      otherwise: {
        name: "checksum-digits",
        hint: say("It has exactly three digits, with zeros in front", "校验和固定为三位数字，不足时左补零"),
      },
    });
  }
  if (misframings.length === 0) return { misframings, frame: written };
  const opening = Buffer.from(`8=${begin.text}\x019=${body.length}\x01`, "latin1");
  const frame = Buffer.concat([opening, body, Buffer.from("10=000\x01")]);
  codec.reseal(frame);
  return { misframings, frame };
}

function mendBinary(codec: Codec, probe: MessageProbe, written: Buffer): Mended {
  const { frame: right, schema } = probe;
  const size = headerSize(codec);
  if (written.length < size) return { misframings: [], frame: written };
  const misframings: Misframing[] = [];
  const unlike = (otherwise: Mistake, expected: Wording, received: Wording, more?: Partial<Misframing>): void => {
    misframings.push({ code: "framing", expected, received, otherwise, ...more });
  };

  const littleEndian = written.readUInt32LE(0) === right.readUInt32BE(0);
  const read = (offset: number): number => written[littleEndian ? "readUInt32LE" : "readUInt32BE"](offset);
  if (littleEndian) {
    const typeIn = (frame: Buffer): Wording => verbatim(`MsgType 0x${frame.toString("hex", 0, 4)}`);
    unlike(LITTLE_ENDIAN, typeIn(right), typeIn(written), { field: "MsgType" });
  }

  const wide = codec.spans(right).find(({ offset, length }) => length === 8 && offset < size);
  const isNarrow = wide !== undefined && hasNarrowHeader(written.length, right.length, size, read);
  const bodyStart = isNarrow ? size - 4 : size;
  if (isNarrow) {
    const header = (length: number): Wording => say(`a header of ${length} bytes`, `${length} 字节的消息头`);
    unlike(frames.shortHeader(wide.path, size), header(size), header(bodyStart));
  }

  const rightBody = bent(codec, right, { littleEndian }).subarray(size, -TRAILER);
  const claimed = read(bodyStart - 4);
  const trailer = written.length - bodyStart - claimed;
  const isTrailerAlone = claimed === rightBody.length && trailer >= 0 && trailer < TRAILER;
  const end = isTrailerAlone ? bodyStart + claimed : written.length - TRAILER;
  if (end < bodyStart) return { misframings: [], frame: written };
  const body = written.subarray(bodyStart, end);
  if (isTrailerAlone) {
    const hint = say("The checksum takes four bytes, after the body", "校验和位于消息体之后，占 4 字节");
    unlike({ name: "short-checksum", hint }, bytes(right.length), bytes(written.length));
  } else {
    // A length that is the document's goes with a body of the wrong size, which is then the one flaw.
    const sizes = { header: bodyStart, body: body.length, trailer: TRAILER };
    if (claimed !== rightBody.length || hasRecord(probe)) misframings.push(...wrongLength(codec, claimed, sizes));
    misframings.push(...wrongSum("Checksum", read(end), { bytes: written.subarray(0, end), bodyStart }));
  }

  let inPlace: Buffer | undefined = body;
  if (body.length !== rightBody.length && !hasRecord(probe)) {
    const nesting = nestings(codec, probe).find(({ frame }) => frame.length === size + body.length + TRAILER);
    const aligned = align(rightBody, body);
    const after = codec.spans(right).findLast(({ offset, length }) => offset + length <= size + aligned.at);
    const excess = body.length - rightBody.length;
    const mistake = nesting?.mistake ?? frames.wrongSize(schema.name, excess, after?.path ?? "", hasLists(probe));
    const sized = (length: number): Wording => say(`a body of ${length} bytes`, `${length} 字节的消息体`);
    // How gravely it counts depends on the last field at which it could have begun.
    const field = codec.spans(right).find(({ offset, length }) => offset + length > size + aligned.latest)?.path;
    const code = aligned.latest === rightBody.length ? "extension" : "value";
    const more = { code, field, place: schema.name, doubt: aligned.latest - aligned.at } as const;
    unlike(mistake, sized(rightBody.length), sized(body.length), more);
    inPlace = hasLists(probe) || more.doubt > 0 ? undefined : aligned.body;
  }
  if (!inPlace) return { misframings };

  // What a narrow header holds cannot be right, so the right one stands in.
  const header = isNarrow ? bent(codec, right, { littleEndian }) : written;
  const frame = Buffer.concat([header.subarray(0, size), inPlace, Buffer.alloc(TRAILER)]);
  if (littleEndian) swapIntegers(frame, codec.spans(right));
  frame.writeUInt32BE(inPlace.length, size - 4);
  codec.reseal(frame);
  return { misframings, frame };
}

/** STEP text inside an envelope may rightly be longer or shorter than ours. */
function hasRecord({ schema }: MessageProbe): boolean {
  return Object.values(schema.layout).some(({ kind }) => kind === "record");
}

/** Whether the length lies four bytes early. A sequence number can look like one, so the usual place comes first. */
function hasNarrowHeader(length: number, rightLength: number, size: number, read: (at: number) => number): boolean {
  if (length < size + TRAILER) return true;
  const fitsUsual = read(size - 4) === length - size - TRAILER;
  return read(size - 8) === length - size && (!fitsUsual || length === rightLength - 4);
}

/**
 * Finds the offset at which a body has bytes too many or too few: where the most bytes agree on both sides of it.
 * Padding lets several offsets agree as well, from `at` to `latest`.
 */
function align(right: Buffer, written: Buffer): { at: number; latest: number; body: Buffer } {
  const shared = Math.min(right.length, written.length);
  let [gain, best, at, latest] = [0, 0, 0, 0];
  for (let offset = 0; offset < shared; offset++) {
    gain += Number(right[offset] === written[offset]);
    gain -= Number(right.at(offset - shared) === written.at(offset - shared));
    if (gain > best) [best, at] = [gain, offset + 1];
    if (gain === best) latest = offset + 1;
  }
  const missing = right.subarray(at, at + right.length - shared);
  const rest = written.subarray(at + written.length - shared);
  return { at, latest, body: Buffer.concat([written.subarray(0, at), missing, rest]) };
}
