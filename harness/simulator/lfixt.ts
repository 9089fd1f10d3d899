import { verbatim } from "../base/wording.ts";
import type { MessageLink, LinkListener } from "../link/connection.ts";
import type { Frame } from "../link/frame.ts";
import type { Closure } from "../link/network.ts";
import { fieldsOf, type Message } from "../protocols/message.ts";
import type { Damage, Finding } from "../wire/codec.ts";

const REJECT_REASONS = { layout: 1, "unknown-type": 11 } as const;

/** A sequence number has 18 digits. From here, there is room for any day's messages. */
const HIGHEST_FIRST_NUMBER = 10n ** 17n;

/** What the answer to a TestRequest repeats. A malformed id could not be written. */
export function testReqIdOf({ message, findings }: Frame): string | undefined {
  return findings.some(({ field }) => field === "TestReqID") ? undefined : fieldsOf(message).TestReqID;
}

/** Every answer to a Logon, even a Logout, takes its ids and numbers from it. */
function canAnswer({ message, decoded, findings }: Frame): boolean {
  const numbers = [decoded.header["MsgSeqNum"], fieldsOf(message).NextExpectedMsgSeqNum] as (bigint | undefined)[];
  return (
    numbers.every((number = 0n) => number >= 0n && number <= HIGHEST_FIRST_NUMBER) &&
    !findings.some(({ code, field }) => code === "text" && field?.endsWith("CompID"))
  );
}

/**
 * LFIXT 1.00 in its compatible mode, under a session of either side. It keeps the inbound sequence and answers
 * a FIX engine's requests. It never asks for a resend: a gap ends the session, and reports are recovered by a sync.
 */
export class Lfixt implements MessageLink {
  protected nextIn: bigint | undefined;
  private loggedOut = false;

  constructor(
    protected readonly link: MessageLink,
    /** A message that breaks a session rule draws a Reject, and goes no further. */
    private readonly rejects: boolean,
  ) {}

  get backlog(): number {
    return this.link.backlog;
  }

  get nextNumber(): bigint {
    return this.link.nextNumber;
  }

  listen(listener: LinkListener): void {
    this.link.listen({ ...listener, frame: (frame) => this.receive(frame, listener) });
  }

  send(message: Message, damage?: Damage): void {
    this.loggedOut ||= message.kind === "logout";
    this.link.send(message, damage);
  }

  close(how?: Closure): void {
    this.link.close(how);
  }

  protected receive(frame: Frame, listener: LinkListener): void {
    const { message, decoded } = frame;
    if (message.kind === "logon" && !canAnswer(frame)) {
      this.close();
      return listener.closed("fin");
    }
    const number = decoded.header["MsgSeqNum"] as bigint | undefined;
    const garbled = decoded.findings.some(({ code }) => code === "framing" || code === "checksum");
    if (garbled || this.loggedOut || (this.nextIn === undefined && message.kind !== "logon"))
      return listener.frame(frame);

    const reset = message.kind === "sequenceReset";
    // Neither a reset nor a Logout is held to its own number.
    const exempt = message.kind === "logout" || (reset && message.GapFillFlag !== "Y");
    if (number === undefined || (!exempt && number !== (this.nextIn ?? number))) {
      const repeat = number !== undefined && number < this.nextIn! && decoded.header["PossDupFlag"] === "Y";
      return repeat ? undefined : this.outOfSequence(frame, listener);
    }
    this.nextIn = (reset && message.NewSeqNo) || number + 1n;

    const flaw = decoded.findings.find(({ code }) => code in REJECT_REASONS);
    if (this.rejects && flaw && message.kind !== "logon") return this.reject(number, frame, flaw);
    this.answer(frame);
    listener.frame(frame);
  }

  protected outOfSequence({ decoded }: Frame, listener: LinkListener): void {
    const value = `${(decoded.header["MsgSeqNum"] as bigint | undefined) ?? "missing"}`;
    listener.garbage({
      code: "framing",
      field: "MsgSeqNum",
      value: verbatim(value),
      wanted: verbatim(`${this.nextIn}`),
    });
  }

  protected answer(frame: Frame): void {
    const { kind } = frame.message;
    if (kind === "testRequest") this.send({ kind: "heartbeat", TestReqID: testReqIdOf(frame) });
    // The reset has number 1, and uses up none.
    if (kind === "resendRequest") {
      this.send({ kind: "sequenceReset", MsgSeqNum: 1n, GapFillFlag: "N", NewSeqNo: this.nextNumber });
    }
  }

  protected reject(RefSeqNum: bigint, { decoded }: Frame, { code, tag }: Finding): void {
    const SessionRejectReason = REJECT_REASONS[code as keyof typeof REJECT_REASONS];
    const RefMsgType = /^\w{1,16}$/.exec(decoded.msgType)?.[0];
    this.send({
      kind: "sessionReject",
      RefSeqNum,
      RefTagID: tag && tag < 1e6 ? tag : undefined,
      RefMsgType,
      SessionRejectReason,
    });
  }
}
