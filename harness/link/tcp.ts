import net from "node:net";
import { causeWording, SetupError } from "../base/errors.ts";
import { phrase } from "../base/wording.ts";
import { showAddress, type Closure, type Network, type Socket, type SocketListener } from "./network.ts";

const CONNECT_MS = 10_000;
/** After our FIN, reading goes on this long: closing on unread bytes would send a reset over our last message. */
const LINGER_MS = 1000;

class TcpSocket implements Socket {
  private open = true;
  private pending: Buffer[] = [];
  private pendingBytes = 0;
  private early: Closure | undefined;
  private listener: SocketListener | undefined;

  constructor(private readonly socket: net.Socket) {
    socket.setNoDelay(true);
    socket.on("error", () => this.ended("reset"));
    socket.on("end", () => this.ended("fin"));
  }

  get backlog(): number {
    return this.socket.writableLength + this.pendingBytes;
  }

  listen(listener: SocketListener): void {
    this.listener = listener;
    this.socket.on("data", (bytes) => this.open && listener.data(bytes));
    this.socket.on("drain", () => this.open && listener.drained());
    if (this.early) listener.closed(this.early);
  }

  /** What is written in one turn goes out in one system call. */
  write(bytes: Buffer): void {
    if (!this.open) return;
    if (this.pending.push(bytes) === 1) process.nextTick(() => this.flush());
    this.pendingBytes += bytes.length;
  }

  close(how: Closure): void {
    if (!this.open) return;
    this.open = false;
    this.flush();
    if (how === "reset") {
      this.socket.resetAndDestroy();
    } else {
      this.socket.end().resume().unref();
      setTimeout(() => this.socket.destroy(), LINGER_MS).unref();
    }
  }

  pause(): void {
    this.socket.pause();
  }

  resume(): void {
    this.socket.resume();
  }

  private flush(): void {
    const { pending, pendingBytes } = this;
    if (pending.length === 0) return;
    this.pending = [];
    this.pendingBytes = 0;
    const roomy = this.socket.write(pending.length === 1 ? pending[0]! : Buffer.concat(pending, pendingBytes));
    // Node sends no "drain" after a write that went out whole, though a writer may have paused on its size.
    if (roomy && pendingBytes >= this.socket.writableHighWaterMark)
      setImmediate(() => this.open && this.listener?.drained());
  }

  private ended(how: Closure): void {
    if (!this.open) return;
    this.close("fin");
    if (this.listener) this.listener.closed(how);
    else this.early = how;
  }
}

export const tcp: Network = {
  // Linux lets a socket's send buffer grow to 4 MiB, and its receive buffer to 6.
  bufferBytes: 12 * 2 ** 20,

  connect: ({ host, port }) =>
    new Promise((resolve, reject) => {
      const socket = net.connect({ host, port, timeout: CONNECT_MS });
      socket.once("error", reject);
      socket.once("timeout", () => socket.destroy(Object.assign(new Error("timed out"), { code: "ETIMEDOUT" })));
      socket.once("connect", () => {
        // Dialling a local port where nothing listens can, once in a while, connect a socket to itself.
        const itself = socket.localPort === port && socket.localAddress === socket.remoteAddress;
        if (itself) socket.destroy(Object.assign(new Error("refused"), { code: "ECONNREFUSED" }));
        else resolve(new TcpSocket(socket.setTimeout(0)));
      });
    }),

  listen: (address, accept) =>
    new Promise((resolve, reject) => {
      const server = net.createServer((socket) => accept(new TcpSocket(socket)));
      server.on("error", (error) =>
        reject(
          new SetupError(
            phrase("Cannot listen on {0}: {1}.", "无法监听 {0}：{1}。", showAddress(address), causeWording(error)),
          ),
        ),
      );
      server.listen(address, () => {
        const { port } = server.address() as net.AddressInfo;
        resolve({ address: { host: address.host, port }, close: () => server.close() });
      });
    }),
};
