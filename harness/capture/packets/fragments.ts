/** Puts IPv4 packets together again (RFC 791). A tunnel's header often pushes a full packet past the link's size. */
import { say } from "../../base/wording.ts";
import { limits } from "../limits.ts";
import type { Omission, Omissions } from "../omissions.ts";

export const LONE_FRAGMENT: Omission = {
  kind: "left-out",
  explains: true,
  text: say("an IP fragment cannot be joined to the rest of its packet", "有的 IP 分片无法与其余分片重组"),
};

const MORE = 0x2000;
const LONGEST = 0xffff;

interface Unfinished {
  /** By offset. */
  readonly bodies: Map<number, Buffer>;
  size: number;
  header?: Buffer;
  end?: number;
}

export class Fragments {
  private readonly packets = new Map<string, Unfinished>();

  constructor(private readonly omissions: Omissions) {}

  /** Takes a fragment from its IP header on. Returns the whole packet, if that completes it. */
  add(fragment: Buffer): Buffer | undefined {
    const key = fragment.toString("hex", 4, 6) + fragment.toString("hex", 9, 10) + fragment.toString("hex", 12, 20);
    const packet = this.packets.get(key) ?? this.begin(key);
    const headerSize = Math.max(20, 4 * (fragment.readUInt8(0) & 0x0f));
    const body = Buffer.from(fragment.subarray(headerSize, fragment.readUInt16BE(2)));
    const offset = 8 * (fragment.readUInt16BE(6) & 0x1fff);
    if (body.length === 0 || packet.bodies.has(offset) || packet.size + body.length > LONGEST) return undefined;
    packet.bodies.set(offset, body);
    packet.size += body.length;
    if (offset === 0) packet.header = Buffer.from(fragment.subarray(0, headerSize));
    if (!(fragment.readUInt16BE(6) & MORE)) packet.end = offset + body.length;
    if (!packet.header || packet.end !== packet.size) return undefined;

    this.packets.delete(key);
    const bodies = [...packet.bodies].sort(([a], [b]) => a - b).map(([, bytes]) => bytes);
    const whole = Buffer.concat([packet.header, ...bodies]);
    whole.writeUInt16BE(Math.min(whole.length, LONGEST), 2);
    whole.writeUInt16BE(0, 6);
    return whole;
  }

  /** Gives up on all that is unfinished. */
  end(): void {
    this.packets.forEach(() => this.omissions.add(LONE_FRAGMENT));
    this.packets.clear();
  }

  private begin(key: string): Unfinished {
    if (this.packets.size >= limits.fragmented) this.end();
    const packet = { bodies: new Map<number, Buffer>(), size: 0 };
    this.packets.set(key, packet);
    return packet;
  }
}
