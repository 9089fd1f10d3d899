/** Finds out whether a peer is of another edition than the one being tested. */
import { Frame } from "../link/frame.ts";
import type { Edition } from "../protocols/edition.ts";
import { claimedEdition, logonVersion } from "../protocols/logon-version.ts";
import { isOlder, type Protocol } from "../protocols/protocol.ts";
import { editionNamed, editionsOf, loadProtocol } from "../protocols/protocols.ts";
import type { Role } from "../wire/schema.ts";
import { answerToLogon, type Caller } from "./identify.ts";
import type { CaseRecord } from "./run.ts";
import type { Setting } from "./setting.ts";

export interface PeerEdition {
  readonly edition: Edition;
  /** A version that the document allows is no reason to stop. What the peer cannot do in our edition is. */
  readonly incompatible: boolean;
}

/** Looks into the first case of a run. */
export async function peerEdition(setting: Setting, first: CaseRecord): Promise<PeerEdition | undefined> {
  const { protocol, role, target } = setting;
  if (editionsOf(protocol.name).length === 1) return undefined;
  if (role === "oms" || versionOf(setting, first) !== undefined) return editionByLogon(setting, first);
  const lease = target.lease();
  try {
    const edition = await editionThatLogsOn({ ...setting, connect: () => lease.connect() });
    return edition === undefined ? undefined : { edition: editionNamed(protocol.name, edition), incompatible: true };
  } finally {
    await lease.release();
  }
}

/** In any case of a run. */
export async function editionByLogon(setting: Setting, record: CaseRecord): Promise<PeerEdition | undefined> {
  const { protocol, role } = setting;
  const edition = claimedEdition(protocol.name, versionOf(setting, record), protocol.edition);
  if (!edition || edition.name === protocol.edition) return undefined;
  if (record.result.status !== "failed") return { edition, incompatible: false };

  const theirs = await loadProtocol(protocol.name, edition.name);
  const isFlawed = (reader: Protocol, bytes: Buffer): boolean => new Frame(reader, bytes, role).findings.length > 0;
  const misread = framesFrom(role, record).some((bytes) => isFlawed(protocol, bytes) && !isFlawed(theirs, bytes));
  return { edition, incompatible: misread || isRetired(theirs, protocol) };
}

function versionOf({ protocol, role }: Setting, record: CaseRecord): string | undefined {
  const [first] = framesFrom(role, record);
  return first && logonVersion(protocol.codec.decode(first));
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

function framesFrom(role: Role, { transcript }: CaseRecord): Buffer[] {
  return transcript.flatMap((entry) =>
    entry.event === "frame" && entry.from === role ? [Buffer.from(entry.hex, "hex")] : [],
  );
}
