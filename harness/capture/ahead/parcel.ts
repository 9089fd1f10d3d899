/** Events as they pass between threads. Frames go as numbers and bytes, since cloning an object takes longer than reading it did. */
import type { Recorded } from "../events.ts";

type Frame = Extract<Recorded, { event: "frame" }>;

export interface Parcel {
  /** `COLUMNS` numbers for each event. NaN stands for undefined. */
  readonly rows: Float64Array<ArrayBuffer>;
  /** Those of each frame in turn. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** The events that are not frames, by their positions. */
  readonly others: ReadonlyMap<number, Recorded>;
}

const COLUMNS = 8;
const SENDERS = [undefined, "gateway", "oms"] as const;
const REBUILT = [undefined, "whole", "partial"] as const;

export function packed(events: readonly Recorded[], isFlawless: (frame: Buffer) => boolean): Parcel {
  const rows = new Float64Array(COLUMNS * events.length);
  const bytes = new Uint8Array(
    events.reduce((sum, event) => sum + (event.event === "frame" ? event.bytes.length : 0), 0),
  );
  const others = new Map<number, Recorded>();
  let end = 0;
  for (const [position, event] of events.entries()) {
    if (event.event !== "frame") {
      others.set(position, event);
      continue;
    }
    const row = COLUMNS * position;
    bytes.set(event.bytes, end);
    end += event.bytes.length;
    rows[row] = event.bytes.length;
    rows[row + 1] = event.place;
    rows[row + 2] = event.at ?? NaN;
    rows[row + 3] = event.connection ?? NaN;
    rows[row + 4] = event.stalled ?? NaN;
    rows[row + 5] = SENDERS.indexOf(event.from);
    rows[row + 6] = REBUILT.indexOf(event.rebuilt);
    rows[row + 7] = Number(isFlawless(event.bytes));
  }
  return { rows, bytes, others };
}

export function unpacked({ rows, bytes, others }: Parcel): Recorded[] {
  const frames = Buffer.from(bytes.buffer);
  const events: Recorded[] = [];
  let start = 0;
  for (let row = 0; row < rows.length; row += COLUMNS) {
    const other = others.size > 0 ? others.get(events.length) : undefined;
    const end = start + rows[row]!;
    events.push(other ? withBuffer(other) : frameAt(rows, row, frames.subarray(start, end)));
    start = end;
  }
  return events;
}

function frameAt(rows: Float64Array, row: number, bytes: Buffer): Frame {
  return {
    event: "frame",
    bytes,
    place: rows[row + 1]!,
    at: defined(rows[row + 2]!),
    connection: defined(rows[row + 3]!),
    stalled: defined(rows[row + 4]!),
    from: SENDERS[rows[row + 5]!],
    rebuilt: REBUILT[rows[row + 6]!],
    flawless: rows[row + 7] === 1,
  };
}

/** A small integer is to stay one, or each object that takes it would hold it in a box. */
function defined(number: number): number | undefined {
  if (Number.isNaN(number)) return undefined;
  return (number | 0) === number ? number | 0 : number;
}

/** Cloning makes a plain array of a Buffer. */
function withBuffer(event: Recorded): Recorded {
  return event.event === "garbage" ? { ...event, bytes: Buffer.from(event.bytes) } : event;
}
