/** A few rows of a hex dump, around a breach's field. */
import type { Breach } from "../rules/breach.ts";

const WIDTH = 16;

export interface HexRow {
  /** Four hex digits or more. */
  readonly offset: string;
  readonly bytes: readonly { readonly hex: string; readonly character: string; readonly marked: boolean }[];
}

/** At most `limit` rows. Undefined stands for rows that are left out at that end. */
export function hexRows({ frame = "", field }: Breach, limit: number): (HexRow | undefined)[] {
  const bytes = Buffer.from(frame, "hex");
  const { offset = 0, length = 0 } = field ?? {};
  const count = Math.ceil(bytes.length / WIDTH);
  const spanned = Math.ceil(((offset % WIDTH) + length) / WIDTH);
  const lead = Math.max(0, Math.floor((limit - spanned) / 2));
  const first = Math.max(0, Math.min(Math.floor(offset / WIDTH) - lead, count - limit));
  const rows = Array.from({ length: Math.min(limit, count) }, (_, row): HexRow => {
    const start = (first + row) * WIDTH;
    return {
      offset: start.toString(16).padStart(4, "0"),
      bytes: Array.from(bytes.subarray(start, start + WIDTH), (byte, column) => ({
        hex: byte.toString(16).padStart(2, "0"),
        character: byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : ".",
        marked: start + column >= offset && start + column < offset + length,
      })),
    };
  });
  return [...(first > 0 ? [undefined] : []), ...rows, ...(first + limit < count ? [undefined] : [])];
}

/** `0010  31 32 33  123`, with each run of bytes passed through `show`. */
export function showRow({ offset, bytes }: HexRow, show: (text: string, marked: boolean) => string): string {
  const start = bytes.findIndex(({ marked }) => marked);
  const end = bytes.findLastIndex(({ marked }) => marked) + 1;
  const runs = start < 0 ? [bytes] : [bytes.slice(0, start), bytes.slice(start, end), bytes.slice(end)];
  const column = (part: "hex" | "character", gap: string): string =>
    runs
      .filter((run) => run.length > 0)
      .map((run) => show(run.map((byte) => byte[part]).join(gap), run[0]!.marked))
      .join(gap);
  return `${offset}  ${column("hex", " ")}${"   ".repeat(WIDTH - bytes.length)}  ${column("character", "")}`;
}
