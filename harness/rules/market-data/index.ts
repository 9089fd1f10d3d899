/** Market data agrees with itself. A gap or a repeat is no breach: the protocol provides for both. */
import type { FrameEntry } from "../../link/transcript.ts";
import { describeItem, isTick, itemsOf, type Item } from "../../protocols/szse-md/messages.ts";
import { perConnection, type Rule } from "../rule.ts";
import type { Hold } from "./hold.ts";
import { Requests } from "./requests.ts";
import { checkSnapshot } from "./snapshots.ts";
import { checkChannels, checkQuota } from "./tables.ts";
import { Channels } from "./ticks.ts";

interface Connection {
  readonly channels: Channels;
  readonly requests: Requests;
}

export const marketDataRules: Rule = ({ check }) => {
  // Resent ticks are older than live ones, so each connection is followed apart.
  const connections = perConnection((whole) => ({ channels: new Channels(), requests: new Requests(whole) }));

  function holder(entry: FrameEntry, item: Item, at: number): Hold {
    return (id, holds, field, evidence) =>
      check(id, entry, holds, () => ({
        received: describeItem(item),
        ...evidence(),
        field: at === 0 ? field : `RawData[${at}].${field}`,
      }));
  }

  return (entry) => {
    const connection = connections(entry);
    const { channels, requests } = connection;
    if (entry.event === "hole" || entry.event === "garbage") {
      channels.forget();
      requests.forget();
    }
    if (entry.event !== "frame") return;
    if (entry.from === "oms") requests.noteType(entry.frame.decoded.msgType);
    let at = 0;
    for (const item of itemsOf(entry.frame.message)) {
      const hold = holder(entry, item, at++);
      if (entry.from === "gateway") checkPublished(hold, item, connection);
      else if (item.kind === "resend") requests.checkRequest(hold, item);
    }
  };
};

function checkPublished(hold: Hold, item: Item, { channels, requests }: Connection): void {
  checkChannels(hold, item);
  if (isTick(item)) channels.checkTick(hold, item);
  else if (item.kind === "channelHeartbeat") channels.checkHeartbeat(hold, item);
  else if (item.kind === "snapshot") checkSnapshot(hold, item);
  else if (item.kind === "marketStatus") checkQuota(hold, item);
  else if (item.kind === "resend") requests.checkReply(hold, item);
  else if (item.kind === "businessReject") requests.checkReject(hold, item);
}
