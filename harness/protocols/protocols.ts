/** Every protocol, at each of its editions. */
import { SetupError } from "../base/errors.ts";
import { nearest } from "../base/nearest.ts";
import { say, type Language } from "../base/wording.ts";
import { editionLabel } from "./edition-label.ts";
import type { Edition } from "./edition.ts";
import type { Citation, Protocol } from "./protocol.ts";
import { editions as sseAuction } from "./sse-auction/editions.ts";
import { editions as sseAuctionStep } from "./sse-auction-step/editions.ts";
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
  "sse-auction-step": sseAuctionStep,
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
    say(
      `Unknown protocol "${typed}". Did you mean ${guess}? The protocols are ${protocolNames.join(", ")}.`,
      `未知的协议 "${typed}"，是否指 ${guess}？可用的协议有 ${protocolNames.join(", ")}。`,
    ),
  );
}

export function editionsOf(protocol: string): readonly Edition[] {
  return protocols[knownProtocol(protocol)]!;
}

/** Takes `0.58` also as `v0.58` or `0.58-draft`, and `1.80` as `1.8`. */
function findEdition(protocol: string, typed: string): Edition | undefined {
  const wanted = typed
    .trim()
    .toLowerCase()
    .replace(/^v(?=\d)|[- (]*draft\)?$/g, "");
  return editionsOf(protocol).find(({ name }) => name === wanted || Number(name) === Number(wanted));
}

/** The edition of this name as typed, or the protocol's default. */
export function editionNamed(protocol: string, typed?: string): Edition {
  const found = typed === undefined ? editionsOf(protocol).find((each) => each.default) : findEdition(protocol, typed);
  if (found) return found;
  throw new SetupError(
    say(
      `${knownProtocol(protocol)} has no edition "${typed}". Its editions are ${editionLabels(protocol).join(", ")}.`,
      `${knownProtocol(protocol)} 没有 "${typed}" 版。可用的版本有 ${editionLabels(protocol, "zh").join(", ")}。`,
    ),
  );
}

export function editionLabels(protocol: string, language?: Language): string[] {
  return editionsOf(protocol).map(({ name, draft }) => editionLabel({ edition: name, draft }, language));
}

/** For a command that is given an edition, and no protocol. */
export function protocolsWith(edition: string | undefined): readonly string[] {
  if (edition === undefined) return protocolNames;
  const names = protocolNames.filter((name) => findEdition(name, edition));
  if (names.length > 0) return names;
  throw new SetupError(
    say(
      `No protocol has an edition "${edition}". \`gatecert list --editions\` shows them all.`,
      `没有协议有 "${edition}" 版。\`gatecert list --editions\` 可列出全部版本。`,
    ),
  );
}

export function newestEdition(protocol: string, { drafts }: { readonly drafts: boolean }): Edition {
  return editionsOf(protocol).findLast(({ draft }) => drafts || !draft) ?? editionNamed(protocol);
}

/** All that `decode`, `vectors` and `fuzz` need. With no edition, it is the default as `loadTolerantWire` gives it. */
export async function loadWire(protocol: string, edition?: string): Promise<WireProtocol> {
  const chosen = editionNamed(protocol, edition);
  if (edition === undefined) return loadTolerantWire(protocol, chosen.name);
  const { wire } = await chosen.wire();
  return { ...wire, edition: chosen.name, draft: chosen.draft };
}

/** An edition that the user did not name, with the earlier messages that it also reads. */
export async function loadTolerantWire(protocol: string, edition: string): Promise<WireProtocol> {
  const own = await loadWire(protocol, edition);
  const { alsoReads } = editionNamed(protocol, edition);
  if (!alsoReads) return own;
  const { wire: both } = await (alsoReads.files ?? editionNamed(protocol, alsoReads.edition)).wire();
  const known = new Set(own.codec.schemas.map(({ name }) => name));
  const messages = new Set(both.codec.schemas.map(({ name }) => name).filter((name) => !known.has(name)));
  return { ...own, codec: both.codec, earlier: { edition: alsoReads.edition, messages } };
}

/** The same for an audit, which must also know the businesses of those messages. */
export async function loadTolerantProtocol(protocol: string, edition: string): Promise<Protocol> {
  const own = await loadProtocol(protocol, edition);
  const { alsoReads } = editionNamed(protocol, edition);
  if (!alsoReads) return own;
  const { protocol: both } = await (alsoReads.files ?? editionNamed(protocol, alsoReads.edition)).protocol();
  const citeEarlier = (cited: Citation): Citation => {
    return { document: both.document, ...(typeof cited === "string" ? { section: cited } : cited) };
  };
  const earlier = Object.fromEntries(Object.entries(both.citations).map(([id, cited]) => [id, citeEarlier(cited)]));
  const { edition: name, draft, document, session, citations } = own;
  return { ...both, edition: name, draft, document, session, citations: { ...earlier, ...citations } };
}

export async function loadProtocol(protocol: string, edition?: string): Promise<Protocol> {
  const chosen = editionNamed(protocol, edition);
  const loaded = await chosen.protocol();
  return { ...loaded.protocol, edition: chosen.name, draft: chosen.draft };
}

export function loadEveryEdition(): Promise<Protocol[]> {
  return Promise.all(
    protocolNames.flatMap((name) => editionsOf(name).map((edition) => loadProtocol(name, edition.name))),
  );
}
