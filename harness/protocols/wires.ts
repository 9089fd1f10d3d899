/** Every protocol's wire format, loaded on demand so that a command pays only for the one it uses. */
import { SetupError } from "../base/errors.ts";
import { nearest } from "../base/nearest.ts";
import type { WireProtocol } from "./wire-protocol.ts";

const wires: Readonly<Record<string, () => Promise<{ wire: WireProtocol }>>> = {
  "sse-auction": () => import("./sse-auction/wire.ts"),
  "sse-bond": () => import("./sse-bond/wire.ts"),
  "sse-bond-step": () => import("./sse-bond-step/wire.ts"),
  "sse-options": () => import("./sse-options/wire.ts"),
  "szse-binary": () => import("./szse-binary/wire.ts"),
  "szse-step": () => import("./szse-step/wire.ts"),
  "szse-md-binary": () => import("./szse-md-binary/wire.ts"),
  "szse-md-step": () => import("./szse-md-step/wire.ts"),
};

export const wireNames: readonly string[] = Object.keys(wires);

/** A protocol's name as typed, in any letter case. */
export function knownProtocol(typed: string, names: readonly string[] = wireNames): string {
  const name = typed.trim().toLowerCase().replaceAll("_", "-");
  if (names.includes(name)) return name;
  const guess = nearest(name, names, 1).join();
  throw new SetupError(`Unknown protocol "${typed}". Did you mean ${guess}? The protocols are ${names.join(", ")}.`);
}

export async function loadWire(name: string): Promise<WireProtocol> {
  return (await wires[knownProtocol(name)]!()).wire;
}
