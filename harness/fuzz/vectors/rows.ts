/** A frame as a vector spells it: a row for each field, in hex, `20*28` for a run, and `'text'` with a bar for SOH. */
import { say, WordedError } from "../../base/wording.ts";
import type { Codec } from "../../wire/codec.ts";

/** The most bytes that a vector may stand for: above every protocol's largest frame. */
const MOST_BYTES = 2 ** 25;
const SHORTEST_RUN = 4;

export function readRows(rows: readonly string[]): Buffer {
  let size = 0;
  const counted = (bytes: Buffer): Buffer => {
    size += bytes.length;
    const most = `${MOST_BYTES / 2 ** 20} MiB`;
    if (size > MOST_BYTES) throw new WordedError(say(`the bytes are more than ${most}`, `字节数超过 ${most}`));
    return bytes;
  };
  return Buffer.concat(
    rows.flatMap((row) => {
      const tokens = row.match(/'[^']*'(?!\S)|\S+/g) ?? [];
      const labelled = /^[A-Z]/.test(tokens[0] ?? "") && !/^([0-9A-F]{2})+$/.test(tokens[0]!);
      return tokens.slice(labelled ? 1 : 0).map((token) => counted(readToken(token)));
    }),
  );
}

function readToken(token: string): Buffer {
  if (/^[0-9a-f]+$/.test(token) && token.length % 2 === 0) return Buffer.from(token, "hex");
  if (/^'[ -&(-~]*'$/.test(token)) return Buffer.from(token.slice(1, -1).replaceAll("|", "\x01"));
  const [, byte, count] = /^([0-9a-f]{2})\*(\d+)$/.exec(token) ?? [];
  if (byte && Number(count) <= MOST_BYTES) return Buffer.alloc(Number(count), byte, "hex");
  throw new WordedError(say(`${token} is not lower-case hex, a run such as 20*8, or ASCII in single quotes`, `${token} 不是小写十六进制、形如 20*8 的重复字节，或单引号内的 ASCII 文本`));
}

export function writeRows(codec: Codec, frame: Buffer): string[] {
  const tagged = codec.syntax === "tag=value";
  const rows: string[] = [];
  let at = 0;
  for (const { path, field, offset, length } of codec.spans(frame)) {
    if (offset < at || length === 0) continue;
    // A tag=value span covers the value alone; its row takes the tag before it and the SOH after it too.
    const delimited = field.tag !== undefined && frame[offset - 1] === 0x3d && frame[offset + length] === 0x01;
    const end = offset + length + (delimited ? 1 : 0);
    if (!delimited && offset > at) rows.push(spell(frame.subarray(at, offset), tagged));
    rows.push(`${path} ${spell(frame.subarray(delimited ? at : offset, end), delimited || field.kind === "text")}`);
    at = end;
  }
  return at < frame.length ? [...rows, spell(frame.subarray(at), tagged)] : rows;
}

function spell(bytes: Buffer, asText: boolean): string {
  if (!asText) return bytes.toString("hex");
  const runs = bytes.toString("latin1").split(new RegExp(`( {${SHORTEST_RUN},})`));
  return runs
    .flatMap((run, index) => {
      if (index % 2 === 1) return [`20*${run.length}`];
      const parts = run
        .replaceAll("|", "\u0100")
        .replaceAll("\x01", "|")
        .split(/([^ -&(-~]+)/);
      const hex = (part: string): string => Buffer.from(part.replaceAll("\u0100", "|"), "latin1").toString("hex");
      return parts.flatMap((part, odd) => (part === "" ? [] : [odd % 2 === 1 ? hex(part) : `'${part}'`]));
    })
    .join(" ");
}
