/** Which protocol some bytes are in, judged by how well each one's codec reads them. */
import type { Codec, Decoded, FindingCode } from "../wire/codec.ts";
import { wrongValues } from "../wire/inspect.ts";
import type { WireProtocol } from "./wire-protocol.ts";
import { claimedEdition, hundredths, logonVersion } from "./logon-version.ts";
import { editionsOf, loadWire, protocolsWith } from "./protocols.ts";
import { say, type Wording } from "../base/wording.ts";

/** Of each run of bytes, how many frames are read. */
const FRAMES = 200;
/** What a frame earns: most if its type is known and its body can be read, less a point or more for each flaw. */
const POINTS = { unknown: 1, unread: 2, flawed: 3, read: 12, version: 3, business: 1 };
const MOST_POINTS = POINTS.read + POINTS.version + POINTS.business;
const STRUCTURAL: readonly FindingCode[] = ["framing", "checksum", "layout", "extension"];
/** In hundredths. A peer's edition is seldom the very one that we cite, but those of different protocols lie far apart. */
const NEARBY_EDITION = 30;

/** Each protocol at the edition given; or at its default, followed by its later editions. */
export function loadWires(edition?: string): Promise<WireProtocol[]> {
  const wiresOf = (name: string): Promise<WireProtocol>[] => {
    const editions = edition === undefined ? editionsOf(name) : [];
    const later = editions.slice(editions.findIndex((each) => each.default) + 1);
    return [loadWire(name, edition), ...later.map((each) => loadWire(name, each.name))];
  };
  return Promise.all(protocolsWith(edition).flatMap(wiresOf));
}

/**
 * The protocols that read these bytes best: one if the bytes settle it, several if they do not, none if no frame is
 * of a known type. Each run begins with a frame, and may hold more and end anywhere. A protocol scores as its best
 * edition does, and is given as the first of its editions in `wires`.
 */
export function recognise(runs: readonly Buffer[], wires: readonly WireProtocol[]): WireProtocol[] {
  const names = new Set(bestReaders(runs, wires).map(({ name }) => name));
  return [...names].flatMap((name) => wires.find((wire) => wire.name === name) ?? []);
}

/** The edition that recorded frames are in: the newest that a Logon claims, or else the first that reads them best. */
export async function recogniseEdition(protocol: string, frames: readonly Buffer[]): Promise<string> {
  const editions = editionsOf(protocol);
  const usual = await loadWire(protocol);
  const sample = frames.slice(0, FRAMES);
  const claims = sample.map((frame) => claimedEdition(protocol, logonVersion(usual.codec.decode(frame))));
  const claimed = editions.findLast((edition) => claims.includes(edition));
  if (claimed) return claimed.name;
  if (sample.every((frame) => usual.codec.decode(frame).findings.length === 0)) return usual.edition;
  const others = await Promise.all(editions.flatMap((each) => (each.default ? [] : loadWire(protocol, each.name))));
  const [best = usual] = bestReaders(sample, [usual, ...others]);
  return best.edition;
}

function bestReaders(runs: readonly Buffer[], wires: readonly WireProtocol[]): WireProtocol[] {
  const scores: number[] = [];
  for (const wire of wires) scores.push(scoreOf(wire, runs, Math.max(...scores)));
  const best = Math.max(1, ...scores);
  return wires.filter((_, index) => scores[index] === best);
}

/** 0 if it knows no frame's type, or as soon as it cannot reach `toReach`. */
function scoreOf(wire: WireProtocol, runs: readonly Buffer[], toReach: number): number {
  const frames = runs.flatMap((run) => framesOf(wire.codec, run));
  let score = 0;
  let knowsAny = false;
  for (const [index, frame] of frames.entries()) {
    if (score + MOST_POINTS * (frames.length - index) < toReach) return 0;
    const points = pointsFor(wire, frame);
    score += points;
    knowsAny ||= points > POINTS.unknown;
  }
  return knowsAny ? score : 0;
}

/** "sse-auction or sse-bond" */
export function eitherOf(wires: readonly WireProtocol[]): string {
  return wires
    .map(({ name }) => name)
    .join(", ")
    .replace(/, ([^,]+)$/, " or $1");
}

function framesOf(codec: Codec, run: Buffer): Buffer[] {
  const frames: Buffer[] = [];
  for (let start = 0; start < run.length && frames.length < FRAMES;) {
    const length = codec.measure(run, start);
    // Text whose length is wrong can still be read.
    const end = typeof length === "number" ? start + length : run.length;
    frames.push(run.subarray(start, end));
    start = end;
  }
  return frames;
}

function pointsFor(wire: WireProtocol, frame: Buffer): number {
  const decoded = wire.codec.decode(frame);
  const { schema, fields } = decoded;
  if (!schema) return decoded.findings.every(({ code }) => code === "unknown-type") ? POINTS.unknown : 0;
  if (!fields) return POINTS.unread;
  const flaws = [...decoded.findings, ...wrongValues(wire.codec, decoded)].reduce(
    (sum, { code }) => sum + (STRUCTURAL.includes(code) ? 3 : 1),
    0,
  );
  const version = claimsNearbyEdition(wire, decoded) ? POINTS.version : 0;
  return Math.max(POINTS.flawed, POINTS.read - flaws) + version + (namesItsBusiness(decoded) ? POINTS.business : 0);
}

/** A Logon's version ends in the edition of its document. */
function claimsNearbyEdition({ document }: WireProtocol, decoded: Decoded): boolean {
  return Math.abs(hundredths(logonVersion(decoded) ?? "") - hundredths(document.version)) <= NEARBY_EDITION;
}

/** A code that may be anything is no flaw, but it tells for the protocol that has a name for it. */
function namesItsBusiness({ schema, fields = {} }: Decoded): boolean {
  const [name, field] = Object.entries(schema?.layout ?? {}).find(([, { names }]) => names) ?? [];
  return schema?.from !== "both" && Object.hasOwn(field?.names ?? {}, fields[name ?? ""] as PropertyKey);
}

/** "sse-auction or sse-bond" */
export function eitherName(wires: readonly WireProtocol[]): Wording {
  return say(eitherOf(wires), wires.map(({ name }) => name).join(" 或 "));
}
