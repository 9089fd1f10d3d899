/** Other ways to put the same bytes on a connection. */

const BATCH_MS = 40;
/** A batch is written in pieces of this size, wherever that cuts its frames. */
const PIECE_BYTES = 1460;

class Batched {
  waiting = [];
  waitingBytes = 0;

  constructor(socket, clock) {
    Object.assign(this, { socket, clock });
  }

  get backlog() {
    return this.socket.backlog + this.waitingBytes;
  }

  listen(listener) {
    this.listener = listener;
    this.socket.listen(listener);
  }

  write(bytes) {
    if (this.waiting.length === 0) this.cancel = this.clock.after(BATCH_MS, () => this.due());
    this.waiting.push(bytes);
    this.waitingBytes += bytes.length;
  }

  due() {
    this.flush();
    this.listener.drained();
  }

  flush() {
    const bytes = Buffer.concat(this.waiting.splice(0));
    this.waitingBytes = 0;
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) this.socket.write(bytes.subarray(at, at + PIECE_BYTES));
  }

  close(how) {
    this.cancel?.();
    if (how === "fin") this.flush();
    this.socket.close(how);
  }
}

export const asVaried = (socket, clock, varies) => (varies("batched-writes") ? new Batched(socket, clock) : socket);
