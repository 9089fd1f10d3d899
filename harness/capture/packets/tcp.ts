/** Follows the TCP connections of a capture. In every protocol here, it is the OMS that connects. */
import { SetupError } from "../../base/errors.ts";
import type { Stamp } from "../events.ts";
import { limits } from "../limits.ts";
import type { PacketSink } from "./pcap.ts";
import { Conversation, holeInAll, type Sink } from "../pieces.ts";
import { flags, isKnownLink, reversed, segmentOf, senderOf, type Segment } from "./segment.ts";
import { TcpStream } from "./tcp-stream.ts";

interface Connection {
  readonly routes: readonly [string, string];
  readonly streams: readonly [TcpStream, TcpStream];
  /** The sequence number of the first byte from the side that connected. */
  readonly first: number | undefined;
  opened: boolean;
  last: Stamp;
}

export class TcpFollower implements PacketSink {
  /** Under both its routes. One that has closed stays, so that a late retransmission is not read twice. */
  private readonly connections = new Map<string, Connection>();
  private readonly budget = { waitingBytes: 0 };
  private unknownLink: number | undefined;

  constructor(private readonly sink: Sink) {}

  packet(link: number, bytes: Buffer, stamp: Stamp): void {
    const segment = segmentOf(link, bytes);
    if (segment) this.follow(segment, stamp);
    else if (!isKnownLink(link)) this.unknownLink = link;
  }

  end(damaged: boolean, place: number): void {
    if (this.connections.size === 0 && this.unknownLink !== undefined) {
      const known = "Ethernet, Linux cooked, loopback or bare IP";
      throw new SetupError(`The capture's link type is ${this.unknownLink}, not ${known}.`);
    }
    for (const connection of this.connections.values()) this.forget(connection);
    if (damaged) this.sink(holeInAll("damaged", place));
  }

  private follow(segment: Segment, stamp: Stamp): void {
    const connection = this.connectionOf(segment, stamp);
    const side = connection.routes[0] === segment.route ? 0 : 1;
    const own = connection.streams[side];
    const other = connection.streams[1 - side]!;
    const has = (flag: number): boolean => (segment.flags & flag) !== 0;
    connection.last = stamp;
    own.flow.heard = true;
    if (has(flags.syn)) own.next ??= (segment.sequence + 1) | 0;
    // An attempt that is refused or never answered is no connection.
    if (!connection.opened && (has(flags.reset) || (has(flags.syn) && !has(flags.ack) && segment.length === 0))) return;
    if (!connection.opened) this.sink({ kind: "open", flow: own.flow, ...stamp });
    connection.opened = true;

    if (has(flags.reset)) {
      if (has(flags.ack)) other.acknowledge(segment.acknowledged);
      return own.reset(segment, other, stamp);
    }
    if (has(flags.ack)) {
      if (has(flags.syn) || (segment.sequence === connection.first && segment.length === 0 && !other.flow.heard)) {
        other.next ??= segment.acknowledged;
      }
      other.acknowledge(segment.acknowledged);
      // What a segment answers comes before it, even if only as a hole.
      if (segment.length > 0 || has(flags.fin)) other.catchUp(stamp);
    }
    own.add(segment, stamp);
  }

  private connectionOf(segment: Segment, stamp: Stamp): Connection {
    const { route } = segment;
    const answer = (segment.flags & flags.ack) !== 0;
    const first = !(segment.flags & flags.syn) ? undefined : answer ? segment.acknowledged : (segment.sequence + 1) | 0;
    const known = this.connections.get(route);
    if (known) {
      const stream = known.streams[known.routes[0] === route ? 0 : 1];
      // A SYN that carries data may be answered with a higher number.
      if (first === undefined ? !stream.disowns(segment) : first === known.first || first === known.streams[0].next)
        return known;
      this.forget(known);
    }
    if (this.connections.size >= 2 * limits.connections) this.forgetQuietHalf();

    const routes = [route, reversed(route)] as const;
    const conversation = new Conversation(...routes.map(senderOf));
    conversation.started = first !== undefined;
    if (conversation.started) conversation.flows[0].plays(answer ? "gateway" : "oms");
    const stream = (side: 0 | 1): TcpStream => new TcpStream(conversation.flows[side], this.sink, this.budget);
    const connection: Connection = { routes, streams: [stream(0), stream(1)], first, opened: false, last: stamp };
    for (const each of routes) this.connections.set(each, connection);
    return connection;
  }

  private forgetQuietHalf(): void {
    const all = [...new Set(this.connections.values())].sort((a, b) => a.last.place - b.last.place);
    for (const connection of all.slice(0, all.length / 2)) this.forget(connection);
  }

  private forget({ routes, streams, opened, last }: Connection): void {
    for (const route of routes) this.connections.delete(route);
    if (opened) for (const stream of streams) stream.end(last);
  }
}
