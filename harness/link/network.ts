/** Transport is passed in: TCP for a user's system, memory for our own tests. */

export interface Address {
  readonly host: string;
  readonly port: number;
}

export type Closure = "fin" | "reset";

export interface SocketListener {
  data(bytes: Buffer): void;
  /** The other side closed. Called at most once, and never after our own close. */
  closed(how: Closure): void;
  /** The backlog has gone. */
  drained(): void;
}

export interface Socket {
  /** Nothing is read until this is called. */
  listen(listener: SocketListener): void;
  write(bytes: Buffer): void;
  /** Bytes written but not yet handed to the network. */
  readonly backlog: number;
  /** `fin` sends the backlog first; `reset` drops it. */
  close(how: Closure): void;
  pause(): void;
  resume(): void;
}

export interface Server {
  readonly address: Address;
  close(): void;
}

export interface Network {
  connect(address: Address): Promise<Socket>;
  /** Port 0 takes a free one. */
  listen(address: Address, accept: (socket: Socket) => void): Promise<Server>;
  /** More than the network itself will hold between a writer and a reader that has stopped. */
  readonly bufferBytes: number;
}

export function showAddress({ host, port }: Address): string {
  return `${host.includes(":") ? `[${host}]` : host}:${port}`;
}
