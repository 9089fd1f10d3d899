/** Follows the TCP connections of a capture. In every protocol here, it is the OMS that connects. */
import type { HoleCause, Stamp } from "../events.ts";
import { limits } from "../limits.ts";
import type { Omissions } from "../omissions.ts";
import { Conversation, holeInAll, type Sink } from "../pieces.ts";
import type { PacketSink } from "./pcap.ts";
import { flags, reversed, senderOf, type Segment } from "./segment.ts";
import { TcpStream } from "./tcp-stream.ts";
import { Unwrapper } from "./unwrap.ts";

/** A mirror port may show a SYN twice. One that comes after this much silence is no such copy. */
const COPY_MS = 1000;
const NOTHING = Buffer.alloc(0);

interface Connection {
  readonly routes: readonly [string, string];
  readonly streams: readonly [TcpStream, TcpStream];
  /** The sequence number of the first byte from the side that connected. */
  readonly first: number | undefined;
  opened: boolean;
  last: Stamp;
  /** The same for a SYN that came while it was open, which counts only once it is taken up (RFC 5961, 4.2). */
  proposed?: number;
  /** A reset within the window. It counts unless its sender goes on. */
  doubtfulReset?: { readonly segment: Segment; readonly stamp: Stamp };
}

function has(segment: Segment, flag: number): boolean {
  return (segment.flags & flag) !== 0;
}

/** The sender's stream, and the other. */
function streamsOf({ routes, streams: [first, second] }: Connection, { route }: Segment): [TcpStream, TcpStream] {
  return routes[0] === route ? [first, second] : [second, first];
}

/** What a SYN or its answer gives as the number of the connecting side's first byte. */
function firstIn(segment: Segment): number | undefined {
  if (!has(segment, flags.syn)) return undefined;
  return has(segment, flags.ack) ? segment.acknowledged : (segment.sequence + 1) | 0;
}

export class TcpFollower implements PacketSink {
  /** Under both its routes. One that has closed stays, so that a late retransmission is not read twice. */
  private readonly connections = new Map<string, Connection>();
  private readonly budget = { waitingBytes: 0 };
  private readonly unwrapper: Unwrapper;

  constructor(
    private readonly sink: Sink,
    omissions: Omissions,
  ) {
    this.unwrapper = new Unwrapper(omissions);
  }

  packet(link: number, bytes: Buffer, stamp: Stamp): void {
    const segment = this.unwrapper.segmentOf(link, bytes);
    const connection = segment && this.connectionOf(segment, stamp);
    if (connection) this.follow(connection, segment, stamp);
  }

  hole(cause: HoleCause, place: number): void {
    this.end();
    this.sink(holeInAll(cause, place));
  }

  end(): void {
    this.unwrapper.end();
    for (const connection of this.connections.values()) this.forget(connection);
  }

  private follow(connection: Connection, segment: Segment, stamp: Stamp): void {
    const [own, other] = streamsOf(connection, segment);
    // An attempt that is refused or never answered is no connection.
    if (has(segment, flags.reset)) return connection.opened ? this.weighReset(connection, segment, stamp) : undefined;
    connection.last = stamp;
    own.flow.heard = true;
    if (connection.doubtfulReset?.segment.route === segment.route) connection.doubtfulReset = undefined;
    const syn = has(segment, flags.syn);
    if (syn) {
      own.first ??= (segment.sequence + 1) | 0;
      own.next ??= own.first;
    }
    if (!connection.opened && syn && !has(segment, flags.ack) && segment.length === 0) return;
    if (!connection.opened) this.sink({ kind: "open", flow: own.flow, ...stamp });
    connection.opened = true;

    if (has(segment, flags.ack)) {
      const endsHandshake = segment.sequence === connection.first && segment.length === 0 && !other.flow.heard;
      if (syn || endsHandshake) other.next ??= segment.acknowledged;
      other.acknowledge(segment.acknowledged);
      // What a segment answers comes before it, even if only as a hole.
      if (segment.length > 0 || has(segment, flags.fin)) other.catchUp(stamp);
    }
    own.add(segment, stamp);
  }

  private weighReset(connection: Connection, segment: Segment, stamp: Stamp): void {
    const [own] = streamsOf(connection, segment);
    const weight = own.weighReset(segment);
    if (weight === "exact") this.reset(connection, segment, stamp);
    else if (weight === "in-window") connection.doubtfulReset = { segment: { ...segment, payload: NOTHING }, stamp };
  }

  private reset(connection: Connection, segment: Segment, stamp: Stamp): void {
    const [own, other] = streamsOf(connection, segment);
    connection.last = stamp;
    connection.doubtfulReset = undefined;
    own.flow.heard = true;
    if (has(segment, flags.ack)) other.acknowledge(segment.acknowledged);
    own.reset(segment, other, stamp);
  }

  /** Undefined for a segment that changes nothing yet. */
  private connectionOf(segment: Segment, stamp: Stamp): Connection | undefined {
    const first = firstIn(segment);
    const known = this.connections.get(segment.route);
    if (!known) return this.begin(segment, first, stamp);
    if (has(segment, flags.reset)) return known;
    if (first === undefined) {
      const [own] = streamsOf(known, segment);
      const takenUp = segment.sequence === known.proposed && segment.sequence !== own.next;
      if (!takenUp && !own.disowns(segment)) return known;
      this.forget(known);
      return this.begin(segment, takenUp ? known.proposed : undefined, stamp);
    }

    const over = known.streams.some(({ closed }) => closed) || known.doubtfulReset !== undefined;
    const answer = has(segment, flags.ack);
    if (!answer && known.opened && !over) {
      const late = (stamp.at ?? 0) - (known.last.at ?? 0) > COPY_MS;
      const carriedData = known.streams[0].next !== known.streams[0].first;
      if (first !== known.first || (late && carriedData)) known.proposed = first;
      return undefined;
    }
    // A SYN that carries data may be answered with a higher number.
    const repeats = first === known.first || first === known.streams[0].next;
    if (repeats && first !== known.proposed && (answer || !over)) return known;
    this.forget(known);
    const connection = this.begin(segment, first, stamp);
    if (first === known.proposed) connection.streams[1].flow.heard = true;
    return connection;
  }

  private begin(segment: Segment, first: number | undefined, stamp: Stamp): Connection {
    if (this.connections.size >= 2 * limits.connections) this.forgetQuietHalf();
    const routes = [segment.route, reversed(segment.route)] as const;
    const conversation = new Conversation(...routes.map(senderOf));
    const answer = has(segment, flags.syn) && has(segment, flags.ack);
    conversation.started = first !== undefined;
    if (conversation.started) conversation.flows[0].plays(answer ? "gateway" : "oms");
    const stream = (side: 0 | 1): TcpStream => new TcpStream(conversation.flows[side], this.sink, this.budget);
    const connection: Connection = { routes, streams: [stream(0), stream(1)], first, opened: false, last: stamp };
    if (!answer) connection.streams[0].next = first;
    for (const route of routes) this.connections.set(route, connection);
    return connection;
  }

  private forgetQuietHalf(): void {
    const all = [...new Set(this.connections.values())].sort((a, b) => a.last.place - b.last.place);
    for (const connection of all.slice(0, all.length / 2)) this.forget(connection);
  }

  private forget(connection: Connection): void {
    const { routes, streams, opened, doubtfulReset } = connection;
    if (doubtfulReset) this.reset(connection, doubtfulReset.segment, doubtfulReset.stamp);
    for (const route of routes) this.connections.delete(route);
    if (opened) for (const stream of streams) stream.end(connection.last);
  }
}
