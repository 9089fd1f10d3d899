/** One SSE Binary connection, on either side: framing, numbering, heartbeats and logout (3.1). */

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
  sequence = 0;
  open = true;
  loggedOut = false;
  timers = new Map();

  /** `owner` is told of each `message`, when the line is `drained`, and when it has `ended`. */
  constructor(socket, clock, owner, { encode, reader }) {
    Object.assign(this, { socket, clock, owner, encode, reader });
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
      this.heardAt = this.clock.now();
      if (message.error) this.abort(message.error);
      else this.owner.message(message.name, message.fields);
    }
  }

  send(name, fields = {}) {
    if (!this.open || this.loggedOut) return;
    this.sentAt = this.clock.now();
    this.socket.write(this.encode(name, fields, ++this.sequence));
  }

  keepAlive(seconds) {
    const interval = seconds * 1000;
    const now = this.clock.now();
    if (now >= this.heardAt + 2 * interval) return this.abort(5002);
    if (now >= this.sentAt + interval) this.send("Heartbeat");
    const due = Math.min(this.sentAt + interval, this.heardAt + 2 * interval);
    this.after("alive", due - now, () => this.keepAlive(seconds));
  }

  logOut(code) {
    if (this.loggedOut || !this.open) return;
    this.send("Logout", { SessionStatus: code, Text: TEXTS[code] });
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
