/** The edition of a recording, from its first frames. */
import { say, type Wording } from "../base/wording.ts";
import { editionLabel } from "../protocols/edition-label.ts";
import { claimedEdition, logonVersion } from "../protocols/logon-version.ts";
import { loadTolerantWire } from "../protocols/protocols.ts";
import { recogniseEdition } from "../protocols/recognise.ts";
import type { WireProtocol } from "../protocols/wire-protocol.ts";
import type { Recorded } from "./events.ts";

/** A Logon is among these, if the recording begins before its session does. */
const FIRST_FRAMES = 200;

function framesIn(events: readonly Recorded[]): Buffer[] {
  return events.flatMap((event) => (event.event === "frame" ? [event.bytes] : [])).slice(0, FIRST_FRAMES);
}

/** Where the user named no edition. */
export async function atRecordedEdition({ name }: WireProtocol, events: readonly Recorded[]): Promise<WireProtocol> {
  return loadTolerantWire(name, await recogniseEdition(name, framesIn(events)));
}

/** Where the user named one, and the first Logon claims another. */
export function editionNote(wire: WireProtocol, events: readonly Recorded[]): Wording | undefined {
  const version = framesIn(events)
    .map((frame) => logonVersion(wire.codec.decode(frame)))
    .find(Boolean);
  const claimed = claimedEdition(wire.name, version, wire.edition);
  if (!claimed || claimed.name === wire.edition) return undefined;
  return say(
    `The Logon is of edition ${claimed.name}, and the traffic is read as ${editionLabel(wire)}, which was named.`,
    `Logon 声明的是 ${claimed.name} 版，报文按指定的 ${editionLabel(wire, "zh")} 版解析。`,
  );
}
