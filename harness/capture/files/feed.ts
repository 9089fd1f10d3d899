/** Feeds a recording's files to their readers, a chunk at a time. */
import type { HoleCause, Stamp } from "../events.ts";
import type { Omissions } from "../omissions.ts";
import { CaptureReader, type PacketSink } from "../packets/pcap.ts";
import { TcpFollower } from "../packets/tcp.ts";
import type { FormatReader, Sink } from "../pieces.ts";
import { placeIn } from "../places.ts";
import type { Input } from "./input.ts";
import type { Member } from "./members.ts";

export interface Feed {
  /** Reads one more chunk. False at the end. */
  advance(): Promise<boolean>;
  /** How many bytes of the stored files have been read. */
  position(): number;
}

/** One file. It is opened when it is first needed, and closed at its end. */
export class FileFeed implements Feed {
  ended = false;
  private input: Input | undefined;

  constructor(
    private readonly member: Member,
    private readonly reader: FormatReader,
  ) {}

  async advance(): Promise<boolean> {
    if (this.ended) return false;
    this.input ??= await this.member.open();
    const chunk = await this.input.read();
    if (chunk) {
      this.reader.push(chunk);
      return true;
    }
    this.ended = true;
    this.reader.end(this.input.damaged);
    await this.input.close();
    return false;
  }

  position(): number {
    return this.input?.position ?? 0;
  }
}

function positionOf(feeds: readonly Feed[]): number {
  return feeds.reduce((sum, feed) => sum + feed.position(), 0);
}

/** One file after another. */
export function inTurn(feeds: readonly FileFeed[]): Feed {
  let current = 0;
  return {
    position: () => positionOf(feeds),
    async advance() {
      if (!(await feeds[current]?.advance())) current++;
      return current < feeds.length;
    },
  };
}

type Queued = Stamp & ({ readonly link: number; readonly bytes: Buffer } | { readonly cause: HoleCause });

/** The packets that one of several captures has read ahead. */
class PacketQueue implements PacketSink {
  readonly feed: FileFeed;
  private items: Queued[] = [];
  private taken = 0;
  private lastAt: number;

  constructor(
    member: Member,
    private readonly file: number,
  ) {
    this.feed = new FileFeed(member, new CaptureReader(this));
    this.lastAt = member.format.startedAt ?? 0;
  }

  /** The time of its next packet, as far as it is known. */
  get due(): number {
    const next = this.items[this.taken];
    return !next && this.feed.ended ? Infinity : (next?.at ?? this.lastAt);
  }

  packet(link: number, bytes: Buffer, { place, at }: Stamp): void {
    this.items.push({ link, bytes, place: placeIn(this.file, place), at });
  }

  hole(cause: HoleCause, place: number): void {
    this.items.push({ cause, place: placeIn(this.file, place), at: undefined });
  }

  /** Hands on what is due by then. False if it must read more first. */
  drain(sink: PacketSink, until: number): boolean {
    for (let item = this.items[this.taken]; item; item = this.items[this.taken]) {
      if (this.due > until) return true;
      this.lastAt = this.due;
      this.taken++;
      if ("cause" in item) sink.hole(item.cause, item.place);
      else sink.packet(item.link, item.bytes, { place: item.place, at: item.at });
    }
    this.items = [];
    this.taken = 0;
    return this.feed.ended;
  }
}

/** Several captures are merged by time: they may follow one another, or hold one direction each. */
function merged(members: readonly Member[], sink: PacketSink): Feed {
  const queues = members.map((member, file) => new PacketQueue(member, file));
  const feeds = queues.map(({ feed }) => feed);
  return {
    position: () => positionOf(feeds),
    async advance() {
      for (;;) {
        const [first, second] = queues.filter(({ due }) => due < Infinity).sort((a, b) => a.due - b.due);
        if (!first) return false;
        if (first.drain(sink, second?.due ?? Infinity)) continue;
        await first.feed.advance();
        return true;
      }
    },
  };
}

export function captureFeed(members: readonly [Member, ...Member[]], sink: Sink, omissions: Omissions): Feed {
  const tcp = new TcpFollower(sink, omissions);
  const feed = members.length === 1 ? new FileFeed(members[0], new CaptureReader(tcp)) : merged(members, tcp);
  return {
    position: () => feed.position(),
    async advance() {
      const more = await feed.advance();
      if (!more) tcp.end();
      return more;
    },
  };
}
