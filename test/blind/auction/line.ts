/** One connection, on either side: framing, numbering, heartbeats and logout (3.1). */
import { encode, Reader } from "./codec.ts";
import { asVaried } from "./sockets.ts";

const TEXTS = {
  0: "Normal Logout",
  5000: "Message Exceed Max Length",
  5001: "CheckSum Error",
  5002: "Heartbeat Timeout",
  5003: "Already Login, try again",
  5004: "Login Timeout",
  5005: "CompId Error",
  5006: "Not Ready",
  5008: "Message Type Illegal",
  5012: "Login First",
  5014: "UnsupportedPrtclVersion",
  5015: "Message Data Error",
};

export class Line {
  encode = encode;
  sequence = 0;
  open = true;
  loggedOut = false;
  timers = new Map();

  /** `owner` is told of new `bytes`, of each `message`, when the line is `drained`, and when it has `ended`. */
  constructor(socket, { clock, bug, varies }, owner, reader = new Reader(bug)) {
    Object.assign(this, { socket: asVaried(socket, clock, varies), clock, bug, varies, owner, reader });
    this.socket.listen({
      data: (bytes) => this.receive(bytes),
      closed: () => this.close(),
      drained: () => owner.drained?.(),
    });
  }

  receive(bytes) {
    this.reader.add(bytes);
    this.owner.bytes?.();
    const most = this.bug("64-messages-a-read") ? 64 : Infinity;
    for (let count = 0; this.open && count < most; count++) {
      const message = this.reader.next();
      if (!message) return;
      const ofSession = message.name === "Heartbeat" || message.name === "Logon";
      if (ofSession || !this.bug("only-heartbeats-count-as-life")) this.heardAt = this.clock.now();
      if (this.bug("heartbeat-put-off-by-input")) this.sentAt = this.clock.now();
      if (message.error) this.abort(message.error);
      else this.owner.message(message.name, message.fields);
    }
  }

  send(name, fields = {}) {
    if (!this.loggedOut) this.write(name, fields);
  }

  write(name, fields, sequence = this.sequence + 1) {
    if (!this.open) return;
    this.sequence++;
    const beats = name === "Heartbeat" || name === "Logon";
    if (beats || !this.varies("steady-heartbeats")) this.sentAt = this.clock.now();
    const extended = this.varies("longer-reports") && "ReportIndex" in fields;
    this.socket.write(this.encode(name, fields, sequence, extended ? 6 : 0));
  }

  keepAlive(seconds) {
    const interval = seconds * 1000;
    const now = this.clock.now();
    const pause = this.varies("steady-heartbeats") ? interval / 2 : interval;
    if (now >= this.heardAt + 2 * interval) return this.varies("few-words") ? this.close() : this.abort(5002);
    if (now >= this.sentAt + pause) this.send("Heartbeat");
    const due = Math.min(this.sentAt + pause, this.heardAt + 2 * interval);
    this.after("alive", due - now, () => this.keepAlive(seconds));
  }

  logOut(code) {
    if (this.loggedOut || !this.open) return;
    this.send("Logout", { SessionStatus: code, Text: this.varies("few-words") ? "" : TEXTS[code] });
    this.loggedOut = true;
    this.cancel("alive");
    this.after("close", 5000, () => this.close());
  }

  abort(code) {
    this.logOut(code);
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
