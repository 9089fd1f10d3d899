/** Every protocol, at each of its editions. */
import { SetupError } from "../base/errors.ts";
import { nearest } from "../base/nearest.ts";
import type { Edition } from "./edition.ts";
import type { Protocol } from "./protocol.ts";
import { editions as sseAuction } from "./sse-auction/editions.ts";
import { editions as sseBond } from "./sse-bond/editions.ts";
import { editions as sseBondStep } from "./sse-bond-step/editions.ts";
import { editions as sseOptions } from "./sse-options/editions.ts";
import { editions as szseBinary } from "./szse-binary/editions.ts";
import { editions as szseMdBinary } from "./szse-md-binary/editions.ts";
import { editions as szseMdStep } from "./szse-md-step/editions.ts";
import { editions as szseStep } from "./szse-step/editions.ts";
import type { WireProtocol } from "./wire-protocol.ts";

/** Each list has the oldest edition first. */
const protocols: Readonly<Record<string, readonly Edition[]>> = {
  "sse-auction": sseAuction,
  "sse-bond": sseBond,
  "sse-bond-step": sseBondStep,
  "sse-options": sseOptions,
  "szse-binary": szseBinary,
  "szse-step": szseStep,
  "szse-md-binary": szseMdBinary,
  "szse-md-step": szseMdStep,
};

export const protocolNames: readonly string[] = Object.keys(protocols);

/** A protocol's name as typed, in any letter case. */
export function knownProtocol(typed: string): string {
  const name = typed.trim().toLowerCase().replaceAll("_", "-");
  if (protocolNames.includes(name)) return name;
  const guess = nearest(name, protocolNames, 1).join();
  throw new SetupError(
    `Unknown protocol "${typed}". Did you mean ${guess}? The protocols are ${protocolNames.join(", ")}.`,
  );
}

export function editionsOf(protocol: string): readonly Edition[] {
  return protocols[knownProtocol(protocol)]!;
}

/** The edition of this name as typed, or the protocol's default. */
export function editionNamed(protocol: string, typed?: string): Edition {
  const editions = editionsOf(protocol);
  const wanted = typed?.trim().toLowerCase();
  const found = editions.find((edition) => (wanted === undefined ? edition.default : edition.name === wanted));
  if (found) return found;
  const names = editions.map(({ name }) => name).join(", ");
  throw new SetupError(`${knownProtocol(protocol)} has no edition "${typed}". Its editions are ${names}.`);
}

/** All that `decode`, `vectors` and `fuzz` need. */
export async function loadWire(protocol: string, edition?: string): Promise<WireProtocol> {
  return (await editionNamed(protocol, edition).wire()).wire;
}

export async function loadProtocol(protocol: string, edition?: string): Promise<Protocol> {
  return (await editionNamed(protocol, edition).protocol()).protocol;
}

export function loadEveryEdition(): Promise<Protocol[]> {
  return Promise.all(
    protocolNames.flatMap((name) => editionsOf(name).map((edition) => loadProtocol(name, edition.name))),
  );
}
