/** Finds out whether a peer is of another edition than the one being tested. */
import { Frame } from "../link/frame.ts";
import type { StoredEntry } from "../link/transcript-format.ts";
import { claimedEdition, logonVersion, movesTo } from "../protocols/logon-version.ts";
import { isOlder, type Protocol } from "../protocols/protocol.ts";
import { editionNamed, editionsOf, loadProtocol } from "../protocols/protocols.ts";
import { logonFor, logonReply } from "../protocols/requests.ts";
import type { Role } from "../wire/schema.ts";
import { answerToLogon, type Caller } from "./identify.ts";
import type { CaseRecord } from "./run.ts";
import type { Setting } from "./runtime.ts";

export interface PeerEdition {
  readonly edition: string;
  /** A version that the document allows is no reason to stop. What the peer cannot do in our edition is. */
  readonly incompatible: boolean;
}

/** Looks into the first case of a run. */
export async function peerEdition(setting: Setting, first: CaseRecord): Promise<PeerEdition | undefined> {
  if (editionsOf(setting.protocol.name).length === 1) return undefined;
  if (setting.role === "oms") return omsEdition(setting.protocol, first);
  const edition = first.result.status === "passed" ? undefined : await gatewayEdition(setting, first);
  return edition === undefined ? undefined : { edition, incompatible: true };
}

/** By its Logon, in any case of a run. */
export async function omsEdition(protocol: Protocol, record: CaseRecord): Promise<PeerEdition | undefined> {
  const frames = framesFrom("oms", record.transcript);
  const version = frames[0] && logonVersion(protocol.codec.decode(frames[0]));
  const claimed = claimedEdition(protocol.name, version);
  if (!claimed || claimed.name === protocol.edition) return undefined;
  const theirs = await loadProtocol(protocol.name, claimed.name);
  const isFlawed = (reader: Protocol, bytes: Buffer): boolean => new Frame(reader, bytes, "oms").findings.length > 0;
  const incompatible =
    record.result.status === "failed" &&
    (isRetired(theirs, protocol) || frames.some((bytes) => isFlawed(protocol, bytes) && !isFlawed(theirs, bytes)));
  return { edition: claimed.name, incompatible };
}

/** Whether a run with no edition named should start again at the peer's. */
export function isToFollow(protocol: Protocol, { edition, incompatible }: PeerEdition): boolean {
  return incompatible || movesTo(protocol.name, protocol.edition, editionNamed(protocol.name, edition));
}

async function gatewayEdition(setting: Setting, first: CaseRecord): Promise<string | undefined> {
  const { protocol, profile, target } = setting;
  const [answer] = framesFrom("gateway", first.transcript);
  const version = answer && logonVersion(protocol.codec.decode(answer));
  if (version !== undefined) {
    const replyOf = (each: Protocol): string => logonReply(each, logonFor(each, profile, 30)).PrtclVersion;
    if (version === replyOf(protocol)) return undefined;
    const others = await otherEditions(protocol);
    return others.find((other) => version === replyOf(other))?.edition;
  }
  const lease = target.lease();
  try {
    return await editionThatLogsOn({ ...setting, connect: () => lease.connect() });
  } finally {
    await lease.release();
  }
}

/** For a gateway that gave us no session: an edition whose Logon it takes, and whose document lets it refuse ours. */
export async function editionThatLogsOn(caller: Caller & { readonly protocol: Protocol }): Promise<string | undefined> {
  const { protocol } = caller;
  const logsOn = async (each: Protocol): Promise<boolean> => {
    const answer = await answerToLogon(caller, each, caller.profile).catch(() => Buffer.alloc(0));
    const length = each.codec.measure(answer, 0);
    return typeof length === "number" && each.codec.decode(answer.subarray(0, length)).schema?.name === "Logon";
  };
  const mayRefuseOurs = (other: Protocol): boolean =>
    other.session.minimumVersion ? isRetired(protocol, other) : other.session.version !== protocol.session.version;
  const candidates = (await otherEditions(protocol)).filter(mayRefuseOurs);
  // The first refusal may have had nothing to do with the version.
  if (candidates.length === 0 || (await logsOn(protocol))) return undefined;
  for (const other of candidates) if (await logsOn(other)) return other.edition;
  return undefined;
}

/** Whether a gateway of the second edition refuses the version of the first. */
function isRetired(earlier: Protocol, { session }: Protocol): boolean {
  return session.minimumVersion !== undefined && isOlder(earlier.session.version, session.minimumVersion.least);
}

/** The default first, then the newest. */
function otherEditions({ name, edition }: Protocol): Promise<Protocol[]> {
  const others = editionsOf(name).filter((each) => each.name !== edition);
  const ordered = [...others.filter((each) => each.default), ...others.filter((each) => !each.default).reverse()];
  return Promise.all(ordered.map((each) => loadProtocol(name, each.name)));
}

function framesFrom(role: Role, transcript: readonly StoredEntry[]): Buffer[] {
  return transcript.flatMap((entry) =>
    entry.event === "frame" && entry.from === role ? [Buffer.from(entry.hex, "hex")] : [],
  );
}
