/** Finds out whether a peer speaks another of our protocols, so that one message can stand for dozens of failures. */
import { say, type Wording } from "../base/wording.ts";
import { sleep, type Clock } from "../link/clock.ts";
import type { Closure, Socket } from "../link/network.ts";
import { defaultProfile, type Profile } from "../protocols/profile.ts";
import type { Protocol } from "../protocols/protocol.ts";
import { loadProtocol, protocolNames } from "../protocols/protocols.ts";
import { eitherOf, loadWires, recognise } from "../protocols/recognise.ts";
import { logonFor } from "../protocols/requests.ts";
import type { Lease } from "../sut/system.ts";
import type { CaseRecord } from "./run.ts";
import type { Setting } from "./setting.ts";

const LISTEN_MS = 600;
const MOST_BYTES = 64 * 1024;

export async function identify(setting: Setting, { result, transcript }: CaseRecord): Promise<Wording | undefined> {
  const { protocol, role, target } = setting;
  const wires = await loadWires();
  const verdictOn = (bytes: Buffer): Wording | undefined => {
    const spoken = recognise([bytes], wires);
    if (spoken.length === 0 || spoken.some(({ name }) => name === protocol.name)) return undefined;
    const names = spoken.map(({ name }) => name).join(" 或 ");
    return say(
      `The ${role === "oms" ? "OMS" : role} speaks ${eitherOf(spoken)}, not ${protocol.name}. Check --protocol and the port.`,
      `${role === "oms" ? "柜台" : "网关"}使用的协议是 ${names}，而不是 ${protocol.name}。请检查 --protocol 和端口。`,
    );
  };
  const heard = transcript.flatMap((entry) => (entry.event === "frame" && entry.from === role ? [entry.hex] : []));
  const seen = verdictOn(Buffer.from(heard.join(""), "hex"));
  if (seen || result.status !== "failed") return seen;

  // What it sent could not be read as ours, or it would not answer our Logon. Listen afresh, and try the others'.
  const lease = target.lease();
  try {
    for (const name of role === "oms" ? [protocol.name] : protocolNames) {
      const verdict = verdictOn(await sample(setting, lease, name));
      if (verdict) return verdict;
    }
    return undefined;
  } catch {
    return undefined;
  } finally {
    await lease.release();
  }
}

async function sample(setting: Setting, lease: Lease, name: string): Promise<Buffer> {
  const { role, clock, profile } = setting;
  if (role === "oms") return listenTo(await lease.accept(profile.timing.replyMs), clock, "reset");
  const other = await loadProtocol(name);
  return answerToLogon({ ...setting, connect: () => lease.connect() }, other, defaultProfile(other));
}

export interface Caller {
  readonly clock: Clock;
  readonly profile: Profile;
  connect(): Promise<Socket | undefined>;
}

/** What a gateway sends, on a connection of its own, to a Logon in this protocol. */
export async function answerToLogon(caller: Caller, protocol: Protocol, profile: Profile): Promise<Buffer> {
  const logon = logonFor(protocol, profile, 30);
  const { SenderCompID, TargetCompID } = logon;
  const envelope = { from: "oms", MsgSeqNum: 1n, SenderCompID, TargetCompID, now: caller.clock.wall() } as const;
  const written = protocol.dialect.write(logon, envelope);
  const socket = await caller.connect();
  const answer = listenTo(socket, caller.clock, "fin");
  if (written) socket?.write(protocol.codec.encode(written));
  return answer;
}

async function listenTo(socket: Socket | undefined, clock: Clock, how: Closure): Promise<Buffer> {
  let bytes = Buffer.alloc(0);
  const ignore = (): void => undefined;
  const data = (chunk: Buffer): void => {
    bytes = Buffer.concat([bytes, chunk]).subarray(0, MOST_BYTES);
  };
  socket?.listen({ data, closed: ignore, drained: ignore });
  await sleep(clock, LISTEN_MS);
  socket?.close(how);
  return bytes;
}
