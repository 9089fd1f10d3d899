/** A reference gateway for which no edition was named. It serves each OMS in the edition that its Logon claims. */
import type { Network, Server, Socket, SocketListener } from "../link/network.ts";
import { claimedEdition, logonVersion, movesTo } from "../protocols/logon-version.ts";
import type { JsonTerms } from "../protocols/terms-json.ts";
import type { WireProtocol } from "../protocols/wire-protocol.ts";
import { handleCommand, type Controls, type Peer } from "./controls.ts";

type Accept = (socket: Socket) => void;

/** Starts the gateway of an edition. It rejects if the profile or the fault does not fit that edition. */
type StartEdition = (edition: string, network: Network) => Promise<Peer>;

/** Each edition has a gateway, and so a trading day, of its own. */
interface Served {
  readonly edition: string;
  readonly peer: Peer;
  /** One for each port, in the order in which a gateway opens them. */
  readonly accepts: readonly Accept[];
}

export async function startFollowing(wire: WireProtocol, network: Network, start: StartEdition): Promise<Peer> {
  const servers: Server[] = [];
  const served: Served[] = [];
  /** A driver may set the scene before any Logon has said for which edition. */
  const earlyCommands: JsonTerms[] = [];
  let loggedOn = false;
  let sessions = 0;

  /** The first gateway opens the ports, and the others share them. */
  async function serve(edition: string): Promise<Served> {
    const accepts: Accept[] = [];
    const listen: Network["listen"] = async (address, accept) => {
      const port = accepts.push(accept) - 1;
      const shared = servers[port];
      if (shared) return { address: shared.address, close: () => undefined };
      const server = await network.listen(address, (socket) => route(socket, port));
      servers.push(server);
      return server;
    };
    const peer = await start(edition, { ...network, listen });
    for (const request of earlyCommands) handleCommand(peer.controls, request);
    served.push({ edition, peer, accepts });
    return { edition, peer, accepts };
  }

  /** While another connection has a session, its gateway is the one that must refuse a second. */
  async function gatewayFor(frame: Buffer): Promise<Served> {
    const claimed = claimedEdition(wire.name, logonVersion(wire.codec.decode(frame)));
    if (!claimed || sessions > 1) return current;
    const edition = movesTo(wire.name, wire.edition, claimed) ? claimed.name : wire.edition;
    return served.find((each) => each.edition === edition) ?? serve(edition).catch(() => current);
  }

  function route(socket: Socket, port: number): void {
    const first = current;
    const held = new HeldSocket(socket, wire, async (frame) => {
      sessions++;
      held.ended = () => sessions--;
      current = await gatewayFor(frame);
      loggedOn = true;
      if (current !== first) current.accepts[port]?.(held.handOver());
    });
    first.accepts[port]?.(held.handOver());
  }

  let current = await serve(wire.edition);
  const relay =
    (op: string): Controls[string] =>
    (request) => {
      if (!loggedOn) earlyCommands.push(request);
      return current.peer.controls[op]?.(request);
    };
  const controls = Object.fromEntries(Object.keys(current.peer.controls).map((op) => [op, relay(op)]));
  return { ...current.peer, controls, stop: () => served.forEach(({ peer }) => peer.stop()) };
}

/** Holds a connection's bytes back until its first frame has been looked at, so that its owner can still change. */
class HeldSocket {
  ended: (() => void) | undefined;
  private held: Buffer | undefined = Buffer.alloc(0);
  private looking: Promise<void> | undefined;
  private listener: SocketListener | undefined;
  private owners = 0;

  constructor(
    private readonly socket: Socket,
    private readonly wire: WireProtocol,
    private readonly look: (frame: Buffer) => Promise<void>,
  ) {
    socket.listen({
      data: (bytes) => this.take(bytes),
      drained: () => this.listener?.drained(),
      closed: (how) =>
        this.afterLook(() => {
          this.end();
          this.listener?.closed(how);
        }),
    });
  }

  /** The earlier owner sees the connection close, and can do no more to it. */
  handOver(): Socket {
    const { socket } = this;
    const owner = ++this.owners;
    this.listener?.closed("reset");
    return {
      listen: (listener) => {
        this.listener = listener;
      },
      write: (bytes) => {
        if (owner === this.owners) socket.write(bytes);
      },
      close: (how) => {
        if (owner !== this.owners) return;
        this.end();
        socket.close(how);
      },
      pause: () => socket.pause(),
      resume: () => socket.resume(),
      get backlog() {
        return socket.backlog;
      },
    };
  }

  private take(bytes: Buffer): void {
    if (!this.held) return this.listener?.data(bytes);
    this.held = Buffer.concat([this.held, bytes]);
    if (this.looking) return;
    const length = this.wire.codec.measure(this.held, 0);
    if (typeof length === "object") return this.release();
    if (length === undefined || length > this.held.length) return;
    this.looking = this.look(this.held.subarray(0, length)).then(() => this.release());
  }

  private release(): void {
    const { held } = this;
    this.held = undefined;
    if (held) this.listener?.data(held);
  }

  private afterLook(action: () => void): void {
    if (this.held && this.looking) void this.looking.then(action);
    else action();
  }

  private end(): void {
    this.ended?.();
    this.ended = undefined;
  }
}
