import type { Clock } from "./clock.ts";
import type { Address, Closure, Network, Server, Socket, SocketListener } from "./network.ts";

const WINDOW_BYTES = 16 * 1024;
const LATENCY_MS = 1;

/** One end of a pipe with TCP's manners: bytes arrive in order and late, and a reader that stops holds up the writer. */
class MemorySocket implements Socket {
  peer!: MemorySocket;
  private listener: SocketListener | undefined;
  private open = true;
  private paused = false;
  /** What the peer has written and we have not read, and how it then closed. */
  private inbound: Buffer[] = [];
  private inboundBytes = 0;
  private closure: Closure | undefined;
  private due = false;

  constructor(private readonly clock: Clock) {}

  get backlog(): number {
    return Math.max(0, this.peer.inboundBytes - WINDOW_BYTES);
  }

  listen(listener: SocketListener): void {
    this.listener = listener;
    this.schedule();
  }

  write(bytes: Buffer): void {
    if (!this.open || !this.peer.open) return;
    this.peer.inbound.push(bytes);
    this.peer.inboundBytes += bytes.length;
    this.peer.schedule();
  }

  close(how: Closure): void {
    if (!this.open) return;
    this.open = false;
    this.peer.closure = how;
    this.peer.schedule();
  }

  pause(): void {
    this.paused = true;
  }

  resume(): void {
    this.paused = false;
    this.schedule();
  }

  private schedule(): void {
    if (this.due) return;
    this.due = true;
    this.clock.after(LATENCY_MS, () => this.deliver());
  }

  private deliver(): void {
    this.due = false;
    if (!this.listener || this.paused || !this.open) return;
    const [bytes, closure, heldUp] = [Buffer.concat(this.inbound), this.closure, this.peer.backlog > 0];
    this.inbound = [];
    this.inboundBytes = 0;
    if (bytes.length > 0) this.listener.data(bytes);
    if (heldUp && this.peer.open) this.peer.listener?.drained();
    if (closure && this.open) {
      this.open = false;
      this.listener.closed(closure);
    }
  }
}

export class MemoryNetwork implements Network {
  readonly bufferBytes = 2 * WINDOW_BYTES;
  private readonly servers = new Map<number, (socket: Socket) => void>();
  private lastPort = 40_000;

  constructor(private readonly clock: Clock) {}

  connect({ port }: Address): Promise<Socket> {
    const accept = this.servers.get(port);
    if (!accept) return Promise.reject(Object.assign(new Error("refused"), { code: "ECONNREFUSED" }));
    const [near, far] = [new MemorySocket(this.clock), new MemorySocket(this.clock)];
    [near.peer, far.peer] = [far, near];
    accept(far);
    return Promise.resolve(near);
  }

  listen(address: Address, accept: (socket: Socket) => void): Promise<Server> {
    const port = address.port || ++this.lastPort;
    this.servers.set(port, accept);
    return Promise.resolve({ address: { ...address, port }, close: () => void this.servers.delete(port) });
  }
}
