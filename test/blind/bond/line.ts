/** The shared line, with the liberties that 3.1.3 and 4.1.2 leave to either side. */
import { encode } from "../auction/codec.ts";
import { Line } from "../auction/line.ts";

const EXTENDED = ["Response", "Trade", "CancelReject", "Reject", "PlatformState"];
const EXTENSION = Buffer.from("NEW FIELD");

function extend(frame) {
  const longer = Buffer.concat([frame.subarray(0, -4), EXTENSION]);
  longer.writeUInt32BE(frame.readUInt32BE(12) + EXTENSION.length, 12);
  const checksum = longer.reduce((sum, byte) => sum + byte, 0) & 0xff;
  return Buffer.concat([longer, Buffer.of(0, 0, 0, checksum)]);
}

export class BondLine extends Line {
  constructor(socket, clock, owner, reader, variant) {
    super(socket, clock, owner, reader);
    this.variant = variant;
  }

  receive(bytes) {
    this.onBytes?.();
    super.receive(bytes);
  }

  send(name, fields = {}) {
    if (!EXTENDED.includes(name) || !this.variant("extended-bodies")) return super.send(name, fields);
    if (!this.open || this.loggedOut) return;
    this.sentAt = this.clock.now();
    this.socket.write(extend(encode(name, fields, ++this.sequence)));
  }

  keepAlive(seconds) {
    if (!this.beating && this.variant("heartbeats-on-a-fixed-timer")) this.beat(seconds);
    super.keepAlive(seconds);
  }

  beat(seconds) {
    this.beating = true;
    this.after("beat", seconds * 900, () => {
      this.send("Heartbeat");
      this.beat(seconds);
    });
  }

  abort(code) {
    if (code === 5002 && this.variant("drops-silent-peer-without-logout")) this.close();
    else super.abort(code);
  }
}
