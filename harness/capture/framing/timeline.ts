/** Puts events in order, with their connections and senders. It holds them back a while if a later frame may tell those. */
import type { Role } from "../../wire/schema.ts";
import type { Occurrence, Recorded } from "../events.ts";
import { limits } from "../limits.ts";
import type { Conversation, Flow } from "../pieces.ts";

interface Waiting {
  readonly flow: Flow | undefined;
  readonly place: number;
  readonly at: number | undefined;
  /** Undefined if it only shows that the connection is open. */
  readonly occurrence: Occurrence | undefined;
}

function sizeOf(occurrence: Occurrence | undefined): number {
  return occurrence?.event === "frame" ? occurrence.bytes.length : 0;
}

/** A frame that either side may send is known to be one side's only if nothing else comes from the other. */
function roleOf(flow: Flow): Role | undefined {
  if (flow.role) return flow.role;
  const heard = flow.conversation.flows.filter((side) => side.heard);
  return heard.length === 1 ? heard[0]!.role : undefined;
}

export class Timeline {
  private ready: Recorded[] = [];
  private waiting: Waiting[] = [];
  private next = 0;
  private waitingBytes = 0;
  private readonly numbers = new WeakMap<Conversation, number>();
  private connections = 0;

  add(flow: Flow | undefined, place: number, at: number | undefined, occurrence?: Occurrence): void {
    if (this.waiting.length === 0 && this.settled(flow)) return this.release(flow, place, at, occurrence);
    // A copy, so that a frame that waits does not keep a whole chunk of the file alive.
    if (occurrence?.event === "frame") occurrence = { ...occurrence, bytes: Buffer.from(occurrence.bytes) };
    this.waiting.push({ flow, place, at, occurrence });
    this.waitingBytes += sizeOf(occurrence);
    this.advance(false);
  }

  /** The events that are ready; at the end, all of them. */
  take(final: boolean): Recorded[] {
    this.advance(final);
    const { ready } = this;
    this.ready = [];
    return ready;
  }

  private advance(final: boolean): void {
    for (; this.next < this.waiting.length; this.next++) {
      const { flow, place, at, occurrence } = this.waiting[this.next]!;
      const full = this.waiting.length - this.next > limits.lookahead || this.waitingBytes > limits.lookaheadBytes;
      if (!final && !full && !this.settled(flow)) break;
      this.waitingBytes -= sizeOf(occurrence);
      this.release(flow, place, at, occurrence);
    }
    if (2 * this.next < this.waiting.length) return;
    this.waiting = this.waiting.slice(this.next);
    this.next = 0;
  }

  private settled(flow: Flow | undefined): boolean {
    if (!flow) return true;
    const [first, second] = flow.conversation.flows;
    return (first.role !== undefined && first.heard && second.heard) || this.numbers.has(flow.conversation);
  }

  private release(flow: Flow | undefined, place: number, at: number | undefined, occurrence?: Occurrence): void {
    const connection = flow && (this.numbers.get(flow.conversation) ?? this.open(flow.conversation, place, at));
    const from = flow && roleOf(flow);
    // Spelt out for frames, since spreading is slow.
    if (occurrence?.event === "frame")
      this.ready.push({
        place,
        at,
        connection,
        from,
        event: "frame",
        bytes: occurrence.bytes,
        rebuilt: occurrence.rebuilt,
      });
    else if (occurrence) this.ready.push({ place, at, connection, from, ...occurrence });
  }

  private open(conversation: Conversation, place: number, at: number | undefined): number {
    this.connections++;
    const connection = this.connections;
    this.numbers.set(conversation, connection);
    const { flows, started, followsUnanswered } = conversation;
    const ends = flows[0].role === "gateway" ? flows.toReversed() : flows;
    const addresses = flows[0].address === undefined ? undefined : ends.map(({ address }) => address!);
    const oneWay = !flows.every(({ heard }) => heard);
    this.ready.push({
      place,
      at,
      connection,
      from: "oms",
      event: "open",
      started,
      oneWay,
      addresses,
      followsUnanswered,
    });
    return connection;
  }
}
