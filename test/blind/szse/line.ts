/** One connection, on either side: framing, heartbeats and logout (2.2). */
import { encode, Reader } from "./codec.ts";

export const STATUS = { loggedOut: 4, badPassword: 5, other: 101, invalid: 102 };

export class Line {
  received = 0;
  open = true;
  loggedOut = false;
  timers = new Map();

  /** `owner` is told of each `message`, when the line is `drained`, and when it has `ended`. */
  constructor(socket, { clock, bug }, owner) {
    Object.assign(this, { socket, clock, bug, owner, reader: new Reader(bug) });
    socket.listen({
      data: (bytes) => this.receive(bytes),
      closed: () => this.close(),
      drained: () => owner.drained?.(),
    });
  }

  receive(bytes) {
    this.reader.add(bytes);
    while (this.open) {
      const message = this.reader.next();
      if (!message) return;
      this.received++;
      this.heardAt = this.clock.now();
      if (this.bug("received-data-puts-off-heartbeat")) this.sentAt = this.heardAt;
      if (message.name === "Invalid") this.abort(STATUS.invalid);
      else this.owner.message(message);
    }
  }

  send(name, fields = {}) {
    if (!this.open || this.loggedOut) return;
    this.sentAt = this.clock.now();
    this.socket.write(encode(name, fields));
  }

  keepAlive(seconds) {
    const interval = seconds * 1000;
    const now = this.clock.now();
    const deadAt = this.heardAt + 2 * interval + 100;
    if (now >= deadAt) return this.close();
    if (now >= this.sentAt + interval) this.send("Heartbeat");
    this.after("alive", Math.min(this.sentAt + interval, deadAt) - now, () => this.keepAlive(seconds));
  }

  logOut(SessionStatus) {
    if (this.loggedOut || !this.open) return;
    this.send("Logout", { SessionStatus });
    this.loggedOut = true;
    this.cancel("alive");
    this.after("close", 5000, () => this.close());
  }

  abort(status) {
    this.logOut(status);
    this.close();
  }

  after(name, ms, action) {
    this.cancel(name);
    this.timers.set(name, this.clock.after(ms, action));
  }

  cancel(name) {
    this.timers.get(name)?.();
  }

  close(how = "fin") {
    if (!this.open) return;
    this.open = false;
    for (const cancel of this.timers.values()) cancel();
    this.socket.close(how);
    this.owner.ended();
  }
}
