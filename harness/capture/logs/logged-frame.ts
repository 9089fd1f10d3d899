/** A log may have masked a frame's password or changed its encoding. Neither is the sender's fault. */
import { isAscii, isUtf8 } from "node:buffer";
import { byteSum, type Codec } from "../../wire/codec.ts";
import { findTrailer, readHead, spellSum } from "../../wire/tag-value/frame.ts";
import { decodeText, encodeText, type TextEncoding } from "../../wire/tag-value/text.ts";
import type { Occurrence } from "../events.ts";

const MASKED = /^(|.*\*.*|x+|#+|\.{3,}|[<[(].*[>\])]|masked|hidden|redacted)$/i;
/** RawDataLength: what follows is bytes, not text. */
const DATA = "\x0195=";

/** The frame as it was sent, if that can be proved; rebuilt, if the log explains why not; else as it stands. */
export function restore(codec: Codec, logged: Buffer): Occurrence {
  if (sealed(logged).equals(logged)) return { event: "frame", bytes: logged };

  const text =
    isAscii(logged) || logged.includes(DATA) ? undefined : decodeText(logged, isUtf8(logged) ? "utf-8" : "gbk");
  const spelt = (encoding: TextEncoding): Buffer | undefined => (text ? encodeText(text, encoding) : undefined);
  const sent = [spelt("gbk"), spelt("utf-8")].find((bytes) => bytes && sealed(bytes).equals(bytes));
  if (sent) return { event: "frame", bytes: sent };

  const masked = codec.spans(logged).some(({ field, offset, length }) => {
    return field.secret && MASKED.test(logged.toString("latin1", offset, offset + Math.min(length, 100)).trim());
  });
  // Two question marks are what is left of Chinese in a log that could not hold it.
  if (!masked && !text && !logged.includes("??")) return { event: "frame", bytes: logged };
  return { event: "frame", bytes: sealed(spelt(codec.encoding as TextEncoding) ?? logged), rebuilt: true };
}

/** The frame with the BodyLength and CheckSum that its bytes call for. */
function sealed(frame: Buffer): Buffer {
  const head = readHead(frame, 0);
  const end = findTrailer(frame);
  if (!head || "code" in head || end === undefined || end < head.bodyStart) return frame;
  const length = end - head.bodyStart;
  const spelt = Number(head.length.text) === length ? head.length.text : String(length);
  const opening = Buffer.from(`8=${head.begin.text}\x019=${spelt}\x01`, "latin1");
  const sum = (byteSum(opening, 0, opening.length) + byteSum(frame, head.bodyStart, end)) & 0xff;
  return Buffer.concat([opening, frame.subarray(head.bodyStart, end), Buffer.from(`10=${spellSum(sum)}\x01`)]);
}
