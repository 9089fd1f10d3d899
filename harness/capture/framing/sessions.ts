/** Tells sessions and senders apart by what the frames say, where no TCP handshake does. */
import type { Codec, Decoded } from "../../wire/codec.ts";
import type { Fields, Role } from "../../wire/schema.ts";
import { binaryTypes } from "./boundary.ts";
import { limits } from "../limits.ts";
import { Conversation, Flow } from "../pieces.ts";

interface Parties {
  readonly sender: string;
  readonly target: string;
}

function partiesOf({ SenderCompID: sender, TargetCompID: target }: Fields = {}): Parties | undefined {
  return typeof sender === "string" && typeof target === "string" ? { sender, target } : undefined;
}

export class Sessions {
  /** By sender and target, where every frame names them. */
  private readonly named = new Map<string, Flow>();
  private current: Conversation | undefined;
  /** The sender of a conversation's last frame, if that was a Logon, and whom it addressed. */
  private readonly loggingOn = new WeakMap<Conversation, { readonly flow: Flow; readonly target?: string }>();

  constructor(private readonly codec: Codec) {}

  /** A sender in the latest session that is neither side in particular. */
  stranger(): Flow {
    return new Flow(this.current ?? this.begin(false));
  }

  /** Who sent a frame of a stream that may mix directions and sessions. */
  senderOf(frame: Buffer): Flow {
    return this.codec.syntax === "binary" ? this.binarySender(frame) : this.namedSender(this.codec.decode(frame));
  }

  /** Settles a conversation's roles if this frame shows them: only one side sends its type, or it answers a Logon. */
  learn(flow: Flow, { schema }: Decoded): void {
    const { conversation } = flow;
    const logon = schema?.name === "Logon";
    if (schema && schema.from !== "both") flow.plays(schema.from);
    else if (logon && this.loggingOn.get(conversation)?.flow === flow.other) flow.plays("gateway");
    if (logon) this.loggingOn.set(conversation, { flow });
    else this.loggingOn.delete(conversation);
  }

  private namedSender(decoded: Decoded): Flow {
    const parties = partiesOf(decoded.header);
    if (!parties) return this.stranger();
    const key = `${parties.sender}\x01${parties.target}`;
    const logon = decoded.schema?.name === "Logon";
    const known = this.named.get(key);
    const answers = known && this.loggingOn.get(known.conversation)?.flow === known.other;
    const flow = known && !(logon && known.heard && !answers) ? known : this.begin(logon).flows[0];
    if (flow !== known) {
      if (this.named.size >= 2 * limits.connections) this.named.clear();
      this.named.set(`${parties.target}\x01${parties.sender}`, flow.other).set(key, flow);
      if (known?.role) flow.plays(known.role);
    }
    flow.heard = true;
    this.current = flow.conversation;
    if (!flow.role) this.learn(flow, decoded);
    else if (logon && !answers) this.loggingOn.set(flow.conversation, { flow });
    else this.loggingOn.delete(flow.conversation);
    return flow;
  }

  private binarySender(frame: Buffer): Flow {
    const from = binaryTypes(this.codec).get(frame.readUInt32BE(0));
    const waiting = this.current && this.loggingOn.get(this.current);
    if (waiting) this.loggingOn.delete(waiting.flow.conversation);
    if (from && from !== "both") return this.side(from);

    const { schema, fields } = this.codec.decode(frame);
    if (schema?.name !== "Logon") return this.stranger();
    const parties = partiesOf(fields);
    if (waiting && parties && parties.sender === waiting.target && parties.sender !== parties.target) {
      waiting.flow.role = this.side("oms").role;
      return this.side("gateway");
    }
    const flow = new Flow(this.begin(true));
    this.loggingOn.set(flow.conversation, { flow, target: parties?.target });
    return flow;
  }

  private side(role: Role): Flow {
    const { flows } = this.current ?? this.begin(false);
    flows[0].plays("oms");
    const flow = flows[role === "oms" ? 0 : 1];
    flow.heard = true;
    return flow;
  }

  private begin(started: boolean): Conversation {
    const followsUnanswered = this.current?.flows.some(({ heard }) => !heard) ?? false;
    this.current = new Conversation();
    this.current.followsUnanswered = followsUnanswered;
    this.current.started = started;
    return this.current;
  }
}
