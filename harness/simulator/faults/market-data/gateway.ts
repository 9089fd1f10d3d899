/** A market-data gateway's faults. */
import type { Frame } from "../../../link/frame.ts";
import type { Protocol } from "../../../protocols/protocol.ts";
import { belongsTo, marketDataOf } from "../../../protocols/szse-md/feeds.ts";
import { ENTRY, RESEND, STATUS, type Item } from "../../../protocols/szse-md/messages.ts";
import { summaryOf } from "../../market-data/announcements.ts";
import { sampleSnapshot } from "../../market-data/samples.ts";
import { altersInbound, altersOutbound, closesOn, damages, fault, intercepts, omits } from "../mutations.ts";
import { overrideMethod, sends, withProtocolData, type Fault, type Mutation } from "../mutations.ts";
import { answers, entries, holding, packsTicks, ITEMS, onlyOnce, TICKS } from "./mutations.ts";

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

/** Ticks are resent rightly until a session has logged on again. */
const restampsAfterReconnect: Mutation = (parts) => {
  let logons = 0;
  const counting = altersOutbound("logon", () => {
    logons++;
    return false;
  });
  const restamping = answers((answer) => answer.map((item) => (logons > 2 ? restamped(item) : item)));
  return restamping(counting(parts));
};

function restamped(item: Item): Item {
  return "TransactTime" in item ? { ...item, TransactTime: 20_200_102_093_000_000n } : item;
}

const latestFirst: Mutation = intercepts((_, { clock }) => {
  const waiting: Frame[] = [];
  return {
    receive(frame, listener) {
      if (!holding("resend")(frame)) return listener.frame(frame);
      waiting.push(frame);
      clock.after(1, () => listener.frame(waiting.pop()!));
    },
  };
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
    "counts-both-sides",
    "snapshot.totals",
    altersOutbound("snapshot", ({ TotalVolumeTrade }) => ({ TotalVolumeTrade: 2n * TotalVolumeTrade })),
  ),

  fault(
    "restamps-resent-ticks",
    "resend.ticks",
    answers((answer) => answer.map(restamped)),
  ),
  fault(
    "leaves-out-last-tick",
    "resend.ticks",
    answers((answer) => answer.filter((_, at) => at !== answer.length - 2)),
  ),
  fault(
    "always-to-the-latest",
    "resend.ticks",
    altersInbound("resend", () => ({ ApplEndSeqNum: 0n })),
  ),
  fault(
    "status-before-ticks",
    "resend.ticks",
    answers((answer) => [...answer.slice(-1), ...answer.slice(0, -1)]),
  ),
  fault("latest-request-first", "resend.in-turn", latestFirst),
  fault(
    "calls-part-complete",
    "resend.partial",
    altersOutbound(
      "resend",
      ({ ResendStatus }) => ResendStatus === STATUS.partial && { ResendStatus: STATUS.complete },
    ),
  ),
  fault(
    "echoes-end-of-part",
    "resend.partial",
    answers((answer, { ApplEndSeqNum }) =>
      answer.map((item) => (item.kind === "resend" ? { ...item, ApplEndSeqNum } : item)),
    ),
  ),
  fault(
    "swaps-refusals",
    "resend.refusal",
    altersOutbound(
      "resend",
      ({ ResendStatus }) =>
        ResendStatus > STATUS.partial && { ResendStatus: STATUS.forbidden + STATUS.unavailable - ResendStatus },
    ),
  ),
  fault(
    "calls-nothing-complete",
    "resend.beyond",
    altersOutbound("resend", () => ({ ResendStatus: STATUS.complete })),
  ),
  fault(
    "resends-snapshots",
    "resend.no-snapshots",
    answers((answer, { ChannelNo }) => [sampleSnapshot("010", ChannelNo, 0), ...answer]),
  ),
  fault("restamps-after-reconnect", "marketdata.day", restampsAfterReconnect),
  fault(
    "summary-lacks-the-latest",
    "announcement.summary",
    overrideMethod("Archive", "summary", function (_, now) {
      return summaryOf([...this.announcements.values()].slice(0, -1), now);
    }),
  ),
  fault(
    "status-without-announcement",
    "resend.announcement",
    answers((answer) => answer.filter(({ kind }) => kind !== "announcement")),
  ),
  fault(
    "always-the-summary",
    "resend.announcement",
    altersInbound("resend", () => ({ NewsID: "" })),
  ),
];
