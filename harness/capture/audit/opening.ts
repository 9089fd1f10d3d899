/** A connection's first entries, held until they show its protocol, its logon PBU and its day. */
import { isAnswer, type Message } from "../../protocols/message.ts";
import { formatMoment } from "../../wire/formats.ts";
import type { Role } from "../../wire/schema.ts";
import { limits } from "../limits.ts";
import { sendingTimeOf } from "../logs/log-time.ts";
import { sizeOf, type Placed } from "./entries.ts";

/** How many frames are read to tell the protocol. */
const TELLING = 24;

export class Opening {
  readonly entries: Placed[] = [];
  size = 0;
  /** From the gateway's announcement, and failing that from its first word on a stream. */
  pbu: string | undefined;
  announced = false;
  /** The SenderCompID in the gateway's Logon. */
  gatewayId: string | undefined;
  private tradeDate: number | undefined;
  private calendarDate: number | undefined;
  /** The length of each side's run of frames, in turn. */
  private readonly turns: { readonly from: Role; frames: number }[] = [];
  private readonly heard = new Set<Role>();

  constructor(
    /** The recording vouches for the order of the two directions. */
    private readonly ordered: boolean,
    private readonly started: boolean,
    private readonly followsUnanswered: boolean,
  ) {}

  add(entry: Placed): void {
    // The loss of a side's first packets shows only with its next, which may come after the answer to them.
    if (entry.event === "hole" && !this.heard.has(entry.from)) this.entries.splice(Number(this.started), 0, entry);
    if (entry.event !== "open") this.heard.add(entry.from);
    this.entries.push(entry);
    this.size += sizeOf(entry);
    if (entry.event !== "frame") return;
    const turn = this.turns.at(-1);
    if (turn?.from === entry.from) turn.frames++;
    else this.turns.push({ from: entry.from, frames: 1 });
    if (entry.from !== "gateway") return;
    const { message, decoded } = entry.frame;
    this.learn(message, entry.time ?? sendingTimeOf(decoded.header["SendingTime"]));
  }

  get enough(): boolean {
    const orderKnown = this.ordered ? !this.started || this.heard.size === 2 : this.turns.length > 2;
    return this.entries.length >= limits.opening || (orderKnown && this.pbu !== undefined);
  }

  /** False for one side's frames followed by the other's, as when two files are joined. One request may be answered. */
  get interleaved(): boolean {
    const [first] = this.turns;
    const oneRequest = first?.from === "oms" && first.frames === 1 && !this.followsUnanswered;
    return this.ordered || this.turns.length > 2 || oneRequest;
  }

  /** The gateway's own, if its messages have one. */
  get day(): number | undefined {
    return this.tradeDate ?? this.calendarDate;
  }

  get bytes(): Buffer[] {
    const sent = this.entries.flatMap((entry) => {
      return entry.event === "frame" ? entry.frame.bytes : entry.event === "garbage" ? entry.bytes : [];
    });
    return sent.slice(0, TELLING);
  }

  private learn(message: Message, time: number | undefined): void {
    if (message.kind === "logon") this.gatewayId ??= message.SenderCompID;
    if (message.kind === "logon" || isAnswer(message)) {
      this.tradeDate ||= message.TradeDate;
      if (time !== undefined) this.calendarDate ??= Number(formatMoment("YYYYMMDD", time));
    }
    if (message.kind === "streamInfo" && !this.announced) {
      this.announced = true;
      this.pbu = message.Pbus[0]?.Pbu ?? "";
    } else if (message.kind === "syncReply") {
      this.pbu ??= message.Groups[0]?.Pbu;
    } else if ("ReportIndex" in message || message.kind === "endOfStream") {
      if (typeof message.Pbu === "string") this.pbu ??= message.Pbu;
    }
  }
}
