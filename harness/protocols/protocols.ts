/** Every protocol that can be certified, loaded on demand. */
import type { Protocol } from "./protocol.ts";
import { knownProtocol } from "./wires.ts";

const protocols: Readonly<Record<string, () => Promise<{ protocol: Protocol }>>> = {
  "sse-auction": () => import("./sse-auction/protocol.ts"),
  "sse-bond": () => import("./sse-bond/protocol.ts"),
  "sse-bond-step": () => import("./sse-bond-step/protocol.ts"),
  "sse-options": () => import("./sse-options/protocol.ts"),
  "szse-binary": () => import("./szse-binary/protocol.ts"),
  "szse-step": () => import("./szse-step/protocol.ts"),
  "szse-md-binary": () => import("./szse-md-binary/protocol.ts"),
  "szse-md-step": () => import("./szse-md-step/protocol.ts"),
};

export const protocolNames: readonly string[] = Object.keys(protocols);

export async function loadProtocol(name: string): Promise<Protocol> {
  return (await protocols[knownProtocol(name, protocolNames)]!()).protocol;
}
