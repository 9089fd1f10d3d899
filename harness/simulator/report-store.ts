import { getOrMake } from "../base/maps.ts";
import { merged } from "../base/merged.ts";
import { streamKey, type EndOfStream, type Notice, type Report, type StreamId } from "../protocols/message.ts";
import type { Protocol } from "../protocols/protocol.ts";

/** A report that has yet to be given its place. */
export type Draft<R extends Report | Notice = Report | Notice> = R extends unknown
  ? { [Name in keyof R as Name extends "Pbu" | "SetID" | "ReportIndex" ? never : Name]: R[Name] }
  : never;

export class Stream {
  private readonly items: (Report | Notice | EndOfStream)[] = [];
  ended = false;

  constructor(
    readonly id: StreamId,
    private readonly store: ReportStore,
  ) {}

  /** How many items there are to send. */
  get length(): bigint {
    return BigInt(this.items.length);
  }

  /** The highest index. */
  get last(): bigint {
    return this.length - (this.ended && !this.store.protocol.streams.endTakesIndex ? 1n : 0n);
  }

  at(index: bigint): Report | Notice | EndOfStream | undefined {
    return this.items[Number(index) - 1];
  }

  append<D extends Draft>(draft: D): D & StreamId & { readonly ReportIndex: bigint } {
    const { Pbu, SetID } = this.id;
    const report = merged(draft, { Pbu, SetID, ReportIndex: this.length + 1n }) as unknown as D & Report;
    this.push(report);
    return report;
  }

  end(PlatformID?: number): void {
    if (this.ended) return;
    const EndReportIndex = this.length + (this.store.protocol.streams.endTakesIndex ? 1n : 0n);
    this.ended = true;
    this.push({ kind: "endOfStream", ...this.id, EndReportIndex, PlatformID });
  }

  private push(item: Report | Notice | EndOfStream): void {
    this.items.push(item);
    this.store.grew?.(this);
  }
}

/** A day's reports, by PBU and partition. */
export class ReportStore {
  /** Set by the session that is delivering them. */
  grew: ((stream: Stream) => void) | undefined;
  private readonly streams = new Map<string, Stream>();

  constructor(readonly protocol: Protocol) {}

  stream({ Pbu, SetID }: StreamId): Stream {
    const key = streamKey({ Pbu, SetID });
    return getOrMake(this.streams, key, () => new Stream({ Pbu, SetID }, this));
  }
}
