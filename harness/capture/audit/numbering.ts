/** Follows a connection's MsgSeqNum, to tell what the recording left out and who sent what it does not say. */
import type { Frame } from "../../link/frame.ts";
import type { Role } from "../../wire/schema.ts";
import type { Traits } from "../format.ts";
import { SIDES } from "./entries.ts";

function numberOf({ decoded }: Frame): bigint | undefined {
  const number = decoded.header["MsgSeqNum"] as number | bigint | undefined;
  return number === undefined ? undefined : BigInt(number);
}

export class Numbering {
  private next: Partial<Record<Role, bigint>> = {};
  /** A frame of an unknown sender has come since that side's last. */
  private readonly unsure = { gateway: false, oms: false };

  /** It is made of lines, any of which may have been filtered out. */
  private readonly selective: boolean;
  /** If not, whole frames may have been left out without a trace. Even a raw journal often lacks heartbeats. */
  private readonly seesConnections: boolean;
  /** It may run several sessions together. */
  private mixed: boolean;

  constructor({ format, blind }: Pick<Traits, "format" | "blind">, started: boolean) {
    this.seesConnections = !blind.includes("connections");
    this.selective = !this.seesConnections && format !== "raw stream";
    this.mixed = this.selective && !started;
  }

  /** Of a frame that either side may send. */
  senderOf(frame: Frame): Role | undefined {
    const { message, protocol } = frame;
    if (message.kind === "logon" && message.SenderCompID !== message.TargetCompID) {
      if (message.TargetCompID === protocol.session.gatewayId) return "oms";
      if (message.SenderCompID === protocol.session.gatewayId) return "gateway";
    }
    const sure = !this.selective && SIDES.every((side) => this.next[side] !== undefined && !this.unsure[side]);
    const due = SIDES.filter((side) => this.next[side] === numberOf(frame));
    if (sure && due.length === 1) return due[0];
    for (const side of SIDES) this.unsure[side] = true;
    return undefined;
  }

  /** Takes a side's next frame. True if its number is out of turn in a way that the recording may have caused. */
  skips(frame: Frame, from: Role): boolean {
    const number = numberOf(frame);
    if (number === undefined) return false;
    const expected = this.next[from] ?? number;
    const lacking = !this.seesConnections || this.unsure[from];
    this.next[from] = number + 1n;
    this.unsure[from] = false;
    // A refused logon is a connection of its own, with no Logon from the gateway to mark it.
    this.mixed ||= !this.seesConnections && number === 1n && frame.message.kind === "logout";
    return this.mixed ? number !== expected : lacking && number > expected;
  }

  forget(): void {
    this.next = {};
  }
}
