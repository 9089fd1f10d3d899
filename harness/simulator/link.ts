import { Connection, type MessageLink } from "../link/connection.ts";
import type { Socket } from "../link/network.ts";
import type { Role } from "../wire/schema.ts";
import type { PeerSetting } from "./setting.ts";

/** A reference peer's line over a socket: the connection, its session layer if the protocol has one, then any fault. */
export function linkOver(socket: Socket, role: Role, { protocol, clock, log, wrap, Lfixt }: PeerSetting): MessageLink {
  const connection = new Connection(socket, { protocol, clock, role, record: log });
  const { lfixt } = protocol.session;
  return wrap(lfixt ? new Lfixt(connection, lfixt.rejects && role === "gateway") : connection);
}
