/** Lets through the TCP connections that carry a protocol's frames, or that reach a gateway which does. */
import type { WireProtocol } from "../../protocols/wire-protocol.ts";
import { BoundaryFinder } from "../framing/boundary.ts";
import { limits } from "../limits.ts";
import type { Conversation, Flow, Piece, Sink } from "../pieces.ts";

/** What a waiting piece counts for, besides its bytes. */
const OVERHEAD = 32;

interface Pending {
  pieces: Piece[];
  size: number;
  /** Flows whose first bytes are no frame. */
  readonly foreign: Set<Flow>;
  /** Flows whose first bytes were not recorded, or not kept. */
  readonly adrift: Set<Flow>;
}

export class ConnectionFilter {
  /** How many connections had data but did not pass. */
  ignored = 0;
  private readonly verdicts = new WeakMap<Conversation, boolean | Pending>();
  private readonly withData = new WeakSet<Conversation>();
  private readonly gateways = new Set<string | undefined>();

  constructor(
    /** Narrowed once the protocol is known. */
    public wires: readonly WireProtocol[],
    /** If given, a connection passes if and only if it has this port, at the gateway's end. */
    private readonly port: number | undefined,
    private readonly sink: Sink,
  ) {}

  add(piece: Piece): void {
    const { flow } = piece;
    if (flow?.address === undefined) return this.sink(piece);
    const { conversation } = flow;
    const verdict = this.verdicts.get(conversation) ?? this.meet(conversation);
    if (verdict === true) return this.sink(piece);
    if (piece.kind === "bytes" && !this.withData.has(conversation)) {
      this.withData.add(conversation);
      this.ignored++;
    }
    if (verdict === false) return;

    if (this.findGateway(conversation) || this.showsFrame(verdict, flow, piece))
      this.admit(conversation, verdict, piece);
    else if (verdict.foreign.size === 2) this.verdicts.set(conversation, false);
    else keep(verdict, flow, piece);
  }

  private meet(conversation: Conversation): boolean | Pending {
    const adrift = new Set(conversation.started ? [] : conversation.flows);
    const pending = { pieces: [], size: 0, foreign: new Set<Flow>(), adrift };
    const verdict = this.findGateway(conversation) || (this.port === undefined && pending);
    this.verdicts.set(conversation, verdict);
    return verdict;
  }

  private findGateway({ flows }: Conversation): boolean {
    const listens = ({ address }: Flow): boolean =>
      this.port === undefined ? this.gateways.has(address) : address!.endsWith(`:${this.port}`);
    const gateway = flows.find((flow) => flow.role !== "oms" && listens(flow));
    gateway?.plays("gateway");
    return gateway !== undefined;
  }

  private admit(conversation: Conversation, { pieces }: Pending, last: Piece): void {
    this.verdicts.set(conversation, true);
    if (this.withData.has(conversation)) this.ignored--;
    const gateway = conversation.flows.find(({ role }) => role === "gateway");
    if (gateway && this.gateways.size < limits.connections) this.gateways.add(gateway.address);
    for (const piece of [...pieces, last]) this.sink(piece);
  }

  /** A stream whose start was recorded must open with a frame: one further on may be part of a file in transit. */
  private showsFrame({ pieces, foreign, adrift }: Pending, flow: Flow, piece: Piece): boolean {
    if (piece.kind === "hole") adrift.add(flow);
    if (piece.kind !== "bytes" || foreign.has(flow)) return false;
    const earlier = pieces.flatMap((kept) => (kept.flow === flow && kept.kind === "bytes" ? [kept.bytes] : []));
    const bytes = Buffer.concat([...earlier, piece.bytes]);
    const finders = this.wires.map(({ codec }) => new BoundaryFinder(codec, bytes));
    if (adrift.has(flow)) return finders.some((finder) => finder.next(0, true).found);
    const opens = finders.map((finder) => finder.opensWithFrame());
    if (opens.every((answer) => answer === false)) foreign.add(flow);
    return opens.includes(true);
  }
}

/** Past the limit, what was kept becomes a hole. */
function keep(pending: Pending, flow: Flow, piece: Piece): void {
  pending.size += OVERHEAD + (piece.kind === "bytes" ? piece.bytes.length : 0);
  pending.pieces.push(piece.kind === "bytes" ? { ...piece, bytes: Buffer.from(piece.bytes) } : piece);
  if (pending.size <= limits.pending) return;
  const { flows } = flow.conversation;
  pending.pieces = flows.map((side) => ({
    kind: "hole",
    cause: "lost",
    flow: side,
    place: piece.place,
    at: piece.at,
  }));
  pending.size = 0;
  for (const side of flows) pending.adrift.add(side);
}
