/** The record of a case: everything that crossed every connection, in order. */
import type { Wording } from "../base/wording.ts";
import type { Protocol } from "../protocols/protocol.ts";
import { findingWording, type Decoded, type Finding } from "../wire/codec.ts";
import { maskSecrets, toJson } from "../wire/render.ts";
import type { Role } from "../wire/schema.ts";
import type { Clock } from "./clock.ts";
import type { Frame } from "./frame.ts";
import type { Closure } from "./network.ts";
import type { StoredEntry } from "./transcript-format.ts";

export type Happening =
  | { readonly event: "open" }
  | { readonly event: "frame"; readonly frame: Frame }
  | { readonly event: "garbage"; readonly finding: Finding; readonly bytes: Buffer }
  | { readonly event: "close"; readonly how: Closure }
  | { readonly event: "pause" };

/** In a recording: some of that side's bytes are missing here. Rules then stop judging what depends on them. */
export type Hole = Stamp & { readonly connection: number; readonly from: Role; readonly event: "hole" };

/** See `transcript-format.ts`. */
interface Stamp {
  readonly n: number;
  readonly at: number;
  readonly stalled: number;
}

export type Entry = Stamp & { readonly connection: number; readonly from: Role } & Happening;
export type FrameEntry = Extract<Entry, { event: "frame" }>;
type Note = Stamp & { readonly event: "note"; readonly text: string; readonly textZh: string };

/** A longer transcript keeps this many entries at each end. Rules see them all. */
const KEPT = 2000;

type Original = { readonly bytes: Buffer; readonly decoded?: Decoded };

/** Beside the entries and not in them, so that it cannot be written out with them. */
const originals = new WeakMap<StoredEntry, Original>();

/** A stored entry's bytes before they were masked or cut, from which secrets are learnt. */
export function bytesBehind(entry: StoredEntry): Original | undefined {
  return originals.get(entry);
}

export class Transcript {
  private readonly head: (Entry | Note)[] = [];
  private tail: (Entry | Note)[] = [];
  private count = 0;
  private connections = 0;
  private readonly origin: { readonly at: number; readonly stalled: number };

  constructor(
    private readonly protocol: Protocol,
    private readonly clock: Clock,
    private readonly watch: (entry: Entry) => void,
  ) {
    this.origin = { at: clock.now(), stalled: clock.stalled() };
  }

  /** The time that an entry made now would have. */
  get elapsed(): number {
    return Math.round(this.clock.now() - this.origin.at);
  }

  /** What a new connection records through. */
  recorder(): (from: Role, happening: Happening) => Entry {
    const connection = ++this.connections;
    return (from, happening) => {
      const entry = Object.assign(this.stamp(), { connection, from }, happening);
      this.keep(entry);
      this.watch(entry);
      return entry;
    };
  }

  note({ en, zh }: Wording): void {
    this.keep({ ...this.stamp(), event: "note", text: en, textZh: zh });
  }

  stored(): StoredEntry[] {
    const tail = this.tail.slice(-KEPT);
    const count = this.count - this.head.length - tail.length;
    const omitted = { n: KEPT + 1, at: tail[0]?.at ?? 0, event: "omitted", count } as const;
    const store = (entry: Entry | Note): StoredEntry => {
      const stored = storedEntry(this.protocol, entry);
      if (entry.event === "frame") originals.set(stored, entry.frame);
      if (entry.event === "garbage") originals.set(stored, entry);
      return stored;
    };
    return [...this.head.map(store), ...(count > 0 ? [omitted] : []), ...tail.map(store)];
  }

  private stamp(): Stamp {
    const stalled = Math.round(this.clock.stalled() - this.origin.stalled);
    return { n: ++this.count, at: this.elapsed, stalled };
  }

  private keep(entry: Entry | Note): void {
    (this.head.length < KEPT ? this.head : this.tail).push(entry);
    if (this.tail.length >= 2 * KEPT) this.tail = this.tail.slice(-KEPT);
  }
}

function storedEntry({ codec }: Protocol, entry: Entry | Note): StoredEntry {
  if (entry.event === "garbage") {
    const { finding, bytes, ...rest } = entry;
    const { en, zh } = findingWording(finding);
    return { ...rest, text: en, textZh: zh, hex: garbageHex({ codec }, bytes) };
  }
  if (entry.event !== "frame") return entry;
  const { frame, ...rest } = entry;
  const { msgType, schema, header, fields } = frame.decoded;
  return {
    ...rest,
    msgType,
    name: schema?.name,
    header: toJson(codec.header, header),
    fields: schema && fields && toJson(schema.layout, fields),
    hex: maskSecrets(codec, frame.bytes).toString("hex"),
  };
}

/** No more than a header's worth, since a secret in bytes that cannot be read cannot be masked. */
export function garbageHex({ codec }: Pick<Protocol, "codec">, bytes: Buffer): string {
  return bytes.toString("hex", 0, codec.syntax === "binary" ? 32 : 48);
}
