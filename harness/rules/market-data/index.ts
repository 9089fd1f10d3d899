/** Market data agrees with itself. A gap or a repeat is no breach: the protocol provides for both. */
import type { FrameEntry } from "../../link/transcript.ts";
import { describeItem, isTick, itemsOf, type Item } from "../../protocols/szse-md/messages.ts";
import { perConnection, type Rule } from "../rule.ts";
import type { Hold } from "./hold.ts";
import { checkSnapshot } from "./snapshots.ts";
import { checkChannel, checkQuota } from "./tables.ts";
import { Channels, checkRequest } from "./ticks.ts";

export const marketDataRules: Rule = ({ check }) => {
  // Resent ticks are older than live ones, so each connection is followed apart.
  const connections = perConnection(() => new Channels());

  function holder(entry: FrameEntry, item: Item, at: number): Hold {
    return (id, holds, field, evidence) =>
      check(id, entry, holds, () => ({
        received: describeItem(item),
        ...evidence(),
        field: at === 0 ? field : `RawData[${at}].${field}`,
      }));
  }

  return (entry) => {
    if (entry.event !== "frame") return connections(entry).forget();
    for (const [at, item] of itemsOf(entry.frame.message).entries()) {
      const hold = holder(entry, item, at);
      if (entry.from === "gateway") checkPublished(hold, item, connections(entry));
      else if (item.kind === "resend") checkRequest(hold, item);
    }
  };
};

function checkPublished(hold: Hold, item: Item, channels: Channels): void {
  if ("MDStreamID" in item) checkChannel(hold, item);
  if (isTick(item)) channels.checkTick(hold, item);
  else if (item.kind === "channelHeartbeat") channels.checkHeartbeat(hold, item);
  else if (item.kind === "snapshot") checkSnapshot(hold, item);
  else if (item.kind === "marketStatus") checkQuota(hold, item);
}
