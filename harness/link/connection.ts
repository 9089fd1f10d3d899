import { say } from "../base/wording.ts";
import type { Message } from "../protocols/message.ts";
import type { Protocol } from "../protocols/protocol.ts";
import { EncodeError, type Damage, type Finding } from "../wire/codec.ts";
import { Framer } from "../wire/framer.ts";
import { opposite, type Role } from "../wire/schema.ts";
import type { Clock } from "./clock.ts";
import { Frame } from "./frame.ts";
import type { Closure, Socket } from "./network.ts";
import type { Happening } from "./transcript.ts";

export interface LinkListener {
  frame(frame: Frame): void;
  /** Bytes that cannot be framed. Nothing more will be read. */
  garbage(finding: Finding): void;
  /** The other side closed. */
  closed(how: Closure): void;
  drained?(): void;
}

/** A connection as a peer sees it. Session layers and faults wrap one line in another. */
export interface MessageLink {
  listen(listener: LinkListener): void;
  send(message: Message, damage?: Damage): void;
  close(how?: Closure): void;
  readonly backlog: number;
  /** The MsgSeqNum of the next message. */
  readonly nextNumber: bigint;
}

export interface ConnectionOptions {
  readonly protocol: Protocol;
  readonly clock: Clock;
  /** Our side. */
  readonly role: Role;
  /** Told of everything that crosses, in both directions, before it is acted on. */
  readonly record?: (from: Role, happening: Happening) => void;
}

/** Messages over a socket: frames and decodes what comes in, numbers and encodes what goes out. */
export class Connection implements MessageLink {
  open = true;
  nextNumber = 1n;
  /** Those of the Logon, once there has been one. */
  private ids: { SenderCompID: string; TargetCompID: string } | undefined;
  private readonly framers: Readonly<Record<Role, Framer>>;

  constructor(
    readonly socket: Socket,
    private readonly options: ConnectionOptions,
  ) {
    const { codec } = options.protocol;
    this.framers = { gateway: new Framer(codec), oms: new Framer(codec) };
    options.record?.("oms", { event: "open" });
  }

  get backlog(): number {
    return this.socket.backlog;
  }

  listen(listener: LinkListener): void {
    const peer = opposite(this.options.role);
    this.socket.listen({
      data: (bytes) => this.cut(peer, bytes, listener),
      drained: () => listener.drained?.(),
      closed: (how) => {
        const framer = this.framers[peer];
        // A reset drops what was on its way, so only a FIN can leave a frame unfinished.
        const finding = framer.failure || how === "reset" ? undefined : framer.end();
        if (finding) this.options.record?.(peer, { event: "garbage", finding, bytes: framer.rest });
        this.open = false;
        this.options.record?.(peer, { event: "close", how });
        listener.closed(how);
      },
    });
  }

  send(message: Message, damage?: Damage): void {
    this.write(this.encode(message, damage));
  }

  /** Uses up a sequence number, so the bytes are to be written next. */
  encode(message: Message, damage?: Damage): Buffer {
    const { protocol, clock, role: from } = this.options;
    if (message.kind === "logon") this.ids = { SenderCompID: message.SenderCompID, TargetCompID: message.TargetCompID };
    const MsgSeqNum = message.MsgSeqNum ?? this.nextNumber;
    const { SenderCompID, TargetCompID } = this.ids ?? this.strangers();
    const wire = protocol.dialect.write(message, { from, MsgSeqNum, SenderCompID, TargetCompID, now: clock.wall() });
    if (!wire)
      throw new EncodeError(
        say(
          `${protocol.name} has no message of the kind "${message.kind}"`,
          `${protocol.name} 没有 "${message.kind}" 这类消息`,
        ),
      );
    if (message.MsgSeqNum === undefined) this.nextNumber++;
    return protocol.codec.encode(wire, damage);
  }

  /** Any bytes: part of a frame, or several. */
  write(bytes: Buffer): void {
    if (!this.open || bytes.length === 0) return;
    if (this.options.record) this.cut(this.options.role, bytes);
    this.socket.write(bytes);
  }

  close(how: Closure = "fin"): void {
    if (!this.open) return;
    this.open = false;
    this.options.record?.(this.options.role, { event: "close", how });
    this.socket.close(how);
  }

  /** Stops reading, as a stuck peer would. */
  pause(): void {
    this.options.record?.(this.options.role, { event: "pause" });
    this.socket.pause();
  }

  /** For a message outside any session. */
  private strangers(): { SenderCompID: string; TargetCompID: string } {
    const [gateway, oms] = [this.options.protocol.session.gatewayId, "GATECERT"];
    return this.options.role === "oms"
      ? { SenderCompID: oms, TargetCompID: gateway }
      : { SenderCompID: gateway, TargetCompID: oms };
  }

  private cut(from: Role, bytes: Buffer, listener?: LinkListener): void {
    const framer = this.framers[from];
    if (framer.failure) return;
    for (const frameBytes of framer.push(bytes)) {
      if (!this.open) return;
      const frame = new Frame(this.options.protocol, frameBytes, from);
      const { message } = frame;
      if (listener && message.kind === "logon" && !this.ids) {
        this.ids = { SenderCompID: message.TargetCompID, TargetCompID: message.SenderCompID };
        // Under LFIXT the side that accepts a session takes up whatever number it is asked for.
        this.nextNumber = message.NextExpectedMsgSeqNum || this.nextNumber;
      }
      this.options.record?.(from, { event: "frame", frame });
      listener?.frame(frame);
    }
    const finding = framer.failure as Finding | undefined;
    if (!finding || !this.open) return;
    this.options.record?.(from, { event: "garbage", finding, bytes: framer.rest });
    listener?.garbage(finding);
  }
}
