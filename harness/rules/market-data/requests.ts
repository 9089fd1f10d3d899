/** A client's requests are well formed, and each answer names one of them. */
import { say } from "../../base/wording.ts";
import { RESEND, type BusinessReject, type Resend } from "../../protocols/szse-md/messages.ts";
import type { Hold } from "./hold.ts";

/** A connection with more different requests than this is followed no further. */
const MOST_REQUESTS = 100_000;

export class Requests {
  private readonly asked = new Set<string>();
  private readonly types = new Set<string>();

  /** `whole` is false if some of what the client sent may be missing. */
  constructor(private whole: boolean) {}

  forget(): void {
    this.whole = false;
    this.asked.clear();
    this.types.clear();
  }

  noteType(msgType: string): void {
    if (this.whole) this.types.add(msgType);
    if (this.types.size > MOST_REQUESTS) this.forget();
  }

  checkRequest(hold: Hold, request: Resend): void {
    checkForm(hold, request);
    if (this.whole) this.asked.add(keyOf(request));
    if (this.asked.size > MOST_REQUESTS) this.forget();
  }

  checkReply(hold: Hold, reply: Resend): void {
    if (!this.whole) return;
    hold("resend.echo", this.asked.has(keyOf(reply)), "ResendType", () => ({
      expected: say(
        "the ResendType, the ChannelNo, and the ApplBegSeqNum or NewsID of a request",
        "ResendType、ChannelNo 及 ApplBegSeqNum 或 NewsID 与某个请求一致",
      ),
    }));
  }

  checkReject(hold: Hold, { RefMsgType }: BusinessReject): void {
    if (!this.whole) return;
    hold("resend.echo", this.types.has(RefMsgType.trim()), "RefMsgType", () => ({
      expected: say("the type of a message that the client sent", "行情系统发送过的消息类型"),
    }));
  }
}

function keyOf({ ResendType, ChannelNo, ApplBegSeqNum, NewsID }: Resend): string {
  return `${ResendType} ${ChannelNo} ${ResendType === RESEND.ticks ? ApplBegSeqNum : NewsID.trim()}`;
}

function checkForm(hold: Hold, { ResendType, ApplBegSeqNum: first, ApplEndSeqNum: last }: Resend): void {
  if (ResendType === RESEND.announcement) return;
  hold("resend.request", ResendType === RESEND.ticks, "ResendType", () => ({
    expected: say("ResendType 1 or 2", "ResendType 为 1 或 2"),
  }));
  hold("resend.request", first >= 1n, "ApplBegSeqNum", () => ({
    expected: say("ApplBegSeqNum 1 or higher", "ApplBegSeqNum 不小于 1"),
  }));
  hold("resend.request", last === 0n || last >= first, "ApplEndSeqNum", () => ({
    expected: say(`ApplEndSeqNum 0, or ${first} or higher`, `ApplEndSeqNum 为 0，或不小于 ${first}`),
  }));
}
