/** Feeds a recording to the always-on rules, so that none of its own faults is taken for a peer's. */
import { say, type Language, type Wording } from "../../base/wording.ts";
import type { Frame } from "../../link/frame.ts";
import type { Protocol } from "../../protocols/protocol.ts";
import type { WireProtocol } from "../../protocols/wire-protocol.ts";
import type { Secrets } from "../../secrets/secrets.ts";
import type { Finding } from "../../wire/codec.ts";
import type { Role } from "../../wire/schema.ts";
import { holeCauses, UNREAD, type Recorded } from "../events.ts";
import { limits } from "../limits.ts";
import type { Recording } from "../recording.ts";
import { findingWording } from "../../wire/codec.ts";
import { whereabouts } from "../views.ts";
import { AuditScopes } from "./scopes.ts";
import { FlawlessFrame, RebuiltFrame, RecordedFrame, SIDES, type Position } from "./entries.ts";
import { Excerpts } from "./excerpts.ts";
import { Followed, type AuditContext, type Opened } from "./followed.ts";
import { Remarks } from "./remarks.ts";
import { ON_FRAMES } from "./observability.ts";

/** Nothing that follows rests on these. */
const IDLE = ["heartbeat", "logout"];

export class Auditor {
  readonly context: AuditContext;
  /** The recording's first time, in milliseconds since 1970. */
  origin: number | undefined;
  private readonly connections = new Map<number, Followed>();
  private count = 0;
  private at = 0;

  constructor(
    private readonly recording: Recording,
    private readonly protocol: Protocol,
    wires: readonly WireProtocol[],
    toleranceMs: number,
    language: Language,
    private readonly secrets: Secrets | undefined,
  ) {
    const sides = SIDES.filter((side) => side !== recording.head?.played);
    const terms = { protocol, sides, blind: recording.blind, toleranceMs, late: recording.format !== "transcript" };
    const scopes = new AuditScopes(terms);
    const excerpts = new Excerpts(() =>
      scopes.all.flatMap((scope) => scope.breaches).flatMap(({ entry }) => entry ?? []),
    );
    const frames = { gateway: { judged: 0, intact: 0 }, oms: { judged: 0, intact: 0 } };
    this.context = { recording, terms, wires, scopes, excerpts, remarks: new Remarks(language), frames, held: 0 };
  }

  add(event: Recorded): void {
    this.origin ??= event.at;
    if (event.at !== undefined) this.at = Math.max(0, event.at - (this.origin ?? 0));
    if (event.event === "garbage") this.secrets?.learnFrom(this.protocol.codec, event.bytes);
    if (event.event === "open") return this.open(event);
    const followed = event.connection === undefined ? undefined : this.followed(event, event.connection);
    if (followed?.leftOut && event.event !== "close") return;
    if (event.event === "hole") return this.hole(event, followed, holeCauses[event.cause]);
    if (!followed) return;

    if (event.event === "frame") this.frame(event, followed);
    else if (event.event === "garbage" && (!event.from || followed.adrift.has(event.from))) {
      this.unattributed(event, followed, event.finding, true);
    } else if (event.from) followed.add({ ...event, ...this.position(event, followed), from: event.from });
    if (followed.over) this.connections.delete(event.connection!);
    if (this.context.held > limits.openingBytes) followed.settle();
  }

  /** Judges what is still held. */
  end(): void {
    for (const followed of this.connections.values()) followed.settle();
    const { excerpts, remarks } = this.context;
    excerpts.collect();
    const ignored = this.recording.ignored();
    const { name } = this.protocol;
    const other = say(`a TCP connection has no ${name} frame`, `有的 TCP 连接中没有 ${name} 消息`);
    if (ignored > 0) remarks.add("left-out", other, undefined, ignored);
    for (const { kind, text, count } of this.recording.omissions.all) remarks.add(kind, text, undefined, count);
  }

  private open(event: Opened): void {
    if (this.connections.size >= limits.connections) this.forgetOldest();
    const followed = new Followed(this.context, event);
    this.connections.set(event.connection!, followed);
    if (event.started) followed.add({ ...this.position(event, followed), from: "oms", event: "open" });
  }

  /** One that was forgotten goes on as if it had been met in mid-session. A second close needs no following. */
  private followed(event: Recorded, connection: number): Followed | undefined {
    const known = this.connections.get(connection);
    if (known || event.event === "close") return known;
    this.open({ ...event, event: "open", started: false, oneWay: true });
    return this.connections.get(connection);
  }

  private forgetOldest(): void {
    const [connection, followed] = this.connections.entries().next().value!;
    followed.settle();
    this.connections.delete(connection);
  }

  private frame(event: Extract<Recorded, { event: "frame" }>, followed: Followed): void {
    const Kind = this.kindOf(event);
    // A copy, since a rule may keep it, and with it a whole chunk of the file.
    const frame = new Kind(this.protocol, Buffer.from(event.bytes), event.from);
    this.secrets?.learnFrom(this.protocol.codec, frame.bytes, frame.decoded);
    if (event.rebuilt === "partial") return this.incomplete(event, followed);
    const { from } = event;
    if (!from) {
      const inferred = followed.numbering.senderOf(frame);
      if (inferred) return this.frame({ ...event, from: inferred }, followed);
      return this.unattributed(event, followed, frame.findings[0], !IDLE.includes(frame.message.kind));
    }
    // The end of one frame can pass for the whole of another, though not for one of a known type.
    if (followed.adrift.size > 0 && followed.adrift.delete(from) && !frame.decoded.schema)
      return this.hole(event, followed, holeCauses["mid-stream"]);
    if (followed.numbering.skips(frame, from)) this.skipped(event, followed, from);
    if (!event.rebuilt) this.context.frames[from].intact++;
    // Spelt out, since spreading is slow.
    const { n, at, stalled, connection, place, time } = this.position(event, followed);
    followed.add({ n, at, stalled, connection, place, time, from, event: "frame", frame });
  }

  private kindOf({ flawless, rebuilt }: Extract<Recorded, { event: "frame" }>): typeof Frame {
    if (flawless && this.recording.candidates[0]?.codec === this.protocol.codec) return FlawlessFrame;
    return rebuilt ? RebuiltFrame : RecordedFrame;
  }

  /** A frame from which the log took a value is not judged, since a rule would miss that value. */
  private incomplete(event: Recorded, followed: Followed): void {
    this.context.remarks.doubt(event.from, ON_FRAMES, () => {
      const { en, zh } = this.where(event);
      return say(
        `The frame at ${en} lacks part of its fields, as if the log left them out.`,
        `位于${zh} 的消息缺少部分字段，可能是日志省略了它们。`,
      );
    });
    this.hole(event, followed, say("the log masked or left out part of a frame", "日志屏蔽或省略了消息的部分内容"));
  }

  private skipped(event: Recorded, followed: Followed, from: Role): void {
    this.context.remarks.doubt(from, /^frame\.sequence$/, () => {
      const { en, zh } = this.where(event);
      return say(
        `MsgSeqNum is out of turn at ${en}, where the recording may lack frames.`,
        `${zh} 处的 MsgSeqNum 不连续，记录在此处可能缺少消息。`,
      );
    });
    const cause = say(
      "MsgSeqNum shows that frames are missing, such as heartbeats or a Logon",
      "从 MsgSeqNum 看，有消息未被记录，例如心跳或 Logon",
    );
    this.hole(event, followed, cause);
  }

  /** `matters`: what follows cannot be judged without it. */
  private unattributed(event: Recorded, followed: Followed, finding: Finding | undefined, matters: boolean): void {
    const { remarks } = this.context;
    const where = (): Wording => this.where(event);
    if (matters) this.interrupt(event, followed);
    if (!finding)
      return remarks.add("left-out", say("a frame may be from either side", "有的消息无法确定发送方"), where);
    const fault = findingWording(finding);
    const { en, zh } = where();
    const text = say("faulty bytes may be from either side", "有错误的字节无法确定发送方");
    remarks.add("left-out", text, () => say(`${en}: ${fault.en}`, `${zh}：${fault.zh}`));
    remarks.doubt(undefined, ON_FRAMES, () =>
      say(
        `Faulty bytes at ${en} may be from either side: ${fault.en}.`,
        `${zh} 处的字节有错误，但无法确定发送方：${fault.zh}。`,
      ),
    );
  }

  private hole(event: Recorded, followed: Followed | undefined, cause: Wording): void {
    const unread = event.event === "hole" && UNREAD.includes(event.cause);
    this.context.remarks.add(unread ? "unread" : "hole", cause, () => this.where(event));
    if (event.event === "hole") followed?.numbering.forget();
    if (followed) return this.interrupt(event, followed);
    for (const each of this.connections.values()) {
      each.numbering.forget();
      this.interrupt(event, each);
    }
    for (const scope of this.context.scopes.all) scope.stale = true;
  }

  private interrupt(event: Recorded, followed: Followed): void {
    followed.add({ ...this.position(event, followed), from: event.from ?? "oms", event: "hole" });
  }

  private position({ place, at: time, stalled = 0 }: Recorded, { opened }: Followed): Position {
    this.count++;
    return { n: this.count, at: this.at, stalled, connection: opened.connection!, place, time };
  }

  private where(event: Recorded): Wording {
    return whereabouts(this.recording, event);
  }
}
