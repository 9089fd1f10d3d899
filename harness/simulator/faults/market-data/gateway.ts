/** Faults of a market-data gateway's live session. */
import type { Protocol } from "../../../protocols/protocol.ts";
import { belongsTo, marketDataOf } from "../../../protocols/szse-md/feeds.ts";
import { ENTRY, RESEND } from "../../../protocols/szse-md/messages.ts";
import { altersInbound, altersOutbound, closesOn, damages, fault, intercepts, omits } from "../mutations.ts";
import { overrideMethod, sends, withProtocolData, type Fault, type Mutation } from "../mutations.ts";
import { entries, holding, packsTicks, ITEMS, onlyOnce, TICKS } from "./mutations.ts";

/** Orders and trades are each counted from 1. */
const twoSequences: Mutation = overrideMethod("Archive", "channel", function (right, ChannelNo) {
  if (this.channels.has(ChannelNo)) return right();
  const channel = right();
  const add = channel.add.bind(channel);
  channel.add = (tick) => {
    const earlier = channel.ticks.filter(({ kind }) => kind === tick.kind);
    return add({ ...tick, ApplSeqNum: BigInt(earlier.length + 1) });
  };
  return channel;
});

export const publisherFaults = (protocol: Protocol): Fault[] => [
  fault(
    "data-before-logon",
    "logon.reply",
    sends("logon", (reply, link) => {
      link.send({ kind: "channelHeartbeat", ChannelNo: 1, ApplLastSeqNum: 0n, EndOfChannel: "N" });
      link.send(reply);
    }),
  ),
  fault(
    "sends-test-request",
    "step.passive",
    sends("channelHeartbeat", (_, link) => link.send({ kind: "testRequest", TestReqID: "1" })),
  ),
  fault(
    "zero-filled-security",
    "field.values",
    altersOutbound("tickOrder", () => ({ SecurityID: "00000001" })),
  ),
  fault(
    "live-data-on-both-ports",
    "marketdata.sessions",
    overrideMethod("Publisher", "send", function (right, items) {
      right();
      for (const item of items) this.resend.session?.send(item);
    }),
  ),
  ...marketDataOf(protocol).feeds.map((feed) =>
    fault(
      `no-${feed.name}`,
      "marketdata.publish",
      omits(ITEMS, (item) => belongsTo(feed, item)),
    ),
  ),
  fault(
    "drops-refused-logon",
    "marketdata.refuse-logon",
    withProtocolData("session", () => ({ silentRefusals: ["badCompId" as const] })),
  ),
  fault(
    "snapshots-on-tick-channel",
    "marketdata.channels",
    altersOutbound("snapshot", () => ({ ChannelNo: 2031 })),
  ),
  fault("bonds-as-auction-snapshots", "marketdata.stream-type", damages("snapshot", { raw: { MDStreamID: "410" } })),
  fault(
    "status-on-channel-2",
    "marketdata.envelope",
    altersOutbound("securityStatus", () => ({ ChannelNo: 2 })),
  ),
  fault(
    "mixes-ticks-in-mode-one",
    "tick.mode",
    packsTicks((items) => [items], 1),
  ),
  fault(
    "fund-value-with-a-close",
    "marketdata.fixed-values",
    altersOutbound("snapshot", ({ MDStreamID }) => MDStreamID === "930" && { PrevClosePx: 1n }),
  ),
  fault(
    "zero-margin-price",
    "marketdata.fixed-values",
    altersOutbound("tickTrade", () => ({ MarginPrice: 0n })),
  ),
  fault(
    "serves-bad-request",
    "marketdata.reject",
    altersInbound("resend", () => ({ ResendType: RESEND.announcement })),
  ),
  fault("quits-on-user-report", "marketdata.user-report", closesOn(holding("userReport"))),
  fault(
    "rejects-user-report",
    "marketdata.user-report",
    intercepts((link) => ({
      receive(frame, listener) {
        if (!holding("userReport")(frame)) return listener.frame(frame);
        link.send({
          kind: "businessReject",
          ChannelNo: 0,
          RefMsgType: frame.decoded.msgType,
          BusinessRejectReason: 29999,
        });
      },
    })),
  ),
  fault("ignores-bad-request", "marketdata.reject", omits("businessReject")),

  fault("no-channel-heartbeats", "channel.heartbeat", omits("channelHeartbeat")),
  fault("one-heartbeat-a-channel", "channel.heartbeat", onlyOnce("channelHeartbeat")),
  fault("no-channel-statistics", "channel.statistics", omits("channelStatistics")),
  fault("one-statistics-a-channel", "channel.statistics", onlyOnce("channelStatistics")),
  fault("one-security-status", "status.security-period", onlyOnce("securityStatus")),
  fault("one-market-status", "status.market-period", onlyOnce("marketStatus")),
  fault(
    "shows-ample-quota",
    "status.quota",
    altersOutbound("marketStatus", ({ ThresholdAmount }) => ({ PosAmt: ThresholdAmount })),
  ),
  fault(
    "calls-ample-quota-available",
    "status.quota",
    altersOutbound("marketStatus", ({ ThresholdAmount }) => ({ PosAmt: ThresholdAmount, AmountStatus: "2" })),
  ),
  fault(
    "stale-last-number",
    "channel.last-number",
    altersOutbound(
      "channelHeartbeat",
      ({ ApplLastSeqNum }) => ApplLastSeqNum > 0n && { ApplLastSeqNum: ApplLastSeqNum - 1n },
    ),
  ),
  fault(
    "never-ends",
    "channel.end",
    altersOutbound("channelHeartbeat", () => ({ EndOfChannel: "N" })),
  ),
  fault(
    "ends-too-soon",
    "channel.end",
    altersOutbound("channelHeartbeat", () => ({ EndOfChannel: "Y" })),
  ),
  fault("two-sequences", "tick.sequence", twoSequences),
  fault(
    "counts-from-zero",
    "tick.sequence",
    altersOutbound(TICKS, ({ ApplSeqNum }) => ({ ApplSeqNum: ApplSeqNum - 1n })),
  ),
  fault(
    "trade-before-its-order",
    "tick.causes",
    altersOutbound("tickTrade", ({ ApplSeqNum }) => ({ BidApplSeqNum: ApplSeqNum + 1n })),
  ),

  fault(
    "swaps-bid-and-offer",
    "tick.orders",
    altersOutbound("tickTrade", (trade) => ({
      BidApplSeqNum: trade.OfferApplSeqNum,
      OfferApplSeqNum: trade.BidApplSeqNum,
    })),
  ),

  fault(
    "levels-reversed",
    "snapshot.book",
    altersOutbound(
      "snapshot",
      entries(({ MDPriceLevel }) => !!MDPriceLevel && { MDPriceLevel: 11 - MDPriceLevel }),
    ),
  ),
  fault(
    "crossed-book",
    "snapshot.book",
    altersOutbound(
      "snapshot",
      entries(({ MDEntryType, MDEntryPx = 0n }) => MDEntryType === ENTRY.bid && { MDEntryPx: 2n * MDEntryPx }),
    ),
  ),
  fault(
    "last-above-high",
    "snapshot.book",
    altersOutbound(
      "snapshot",
      entries(({ MDEntryType }) => MDEntryType === ENTRY.high && { MDEntryPx: 1n }),
    ),
  ),
  fault(
    "skips-a-level",
    "snapshot.levels",
    altersOutbound(
      "snapshot",
      entries(({ MDPriceLevel = 0 }) => MDPriceLevel > 1 && { MDPriceLevel: MDPriceLevel + 1 }),
    ),
  ),
  fault(
    "lower-case-phase",
    "snapshot.phase",
    altersOutbound("snapshot", () => ({ TradingPhaseCode: "t0" })),
  ),
  fault(
    "prices-before-any-trade",
    "snapshot.prices",
    altersOutbound("snapshot", () => ({ NumTrades: 0n, TotalVolumeTrade: 0n })),
  ),
  fault(
    "change-in-four-places",
    "snapshot.prices",
    altersOutbound(
      "snapshot",
      entries(({ MDEntryType, MDEntryPx = 0n }) => MDEntryType === ENTRY.change && { MDEntryPx: MDEntryPx / 100n }),
    ),
  ),
  fault(
    "index-as-last-price",
    "snapshot.entry-types",
    altersOutbound(
      "snapshot",
      entries(({ MDEntryType }) => MDEntryType === "3" && { MDEntryType: ENTRY.last }),
    ),
  ),
  fault(
    "open-from-another-day",
    "snapshot.totals",
    altersOutbound(
      "snapshot",
      entries(({ MDEntryType, MDEntryPx = 0n }) => MDEntryType === ENTRY.open && { MDEntryPx: MDEntryPx + 10_000n }),
    ),
  ),
  fault(
    "counts-both-sides",
    "snapshot.totals",
    altersOutbound("snapshot", ({ TotalVolumeTrade }) => ({ TotalVolumeTrade: 2n * TotalVolumeTrade })),
  ),
];
