/** A market-data gateway's faults. */
import type { Frame } from "../../../link/frame.ts";
import type { Protocol } from "../../../protocols/protocol.ts";
import { belongsTo, ENTRY, isTick, itemsOf, STATUS } from "../../../protocols/szse/market-data-items.ts";
import { answers, entries, holding, mistakes, rewrites, TICKS, withholds } from "./mutations.ts";
import { overrideMethod, fault, closesOn, omits, sends, intercepts, type Fault, type Mutation } from "../mutations.ts";

/** Orders and trades are each counted from 1. */
const twoSequences: Mutation = overrideMethod("Archive", "channel", function (right, ChannelNo) {
  if (this.channels.has(ChannelNo)) return right();
  const channel = right();
  const [add, counts] = [channel.add.bind(channel), { TickOrder: 0n, TickTrade: 0n }];
  channel.add = (name, fields) => Object.assign(add(name, fields), { ApplSeqNum: ++counts[name] });
  return channel;
});

const latestFirst: Mutation = intercepts((_, { clock }) => {
  const waiting: Frame[] = [];
  return {
    receive(frame, listener) {
      if (!holding("Resend")(frame)) return listener.frame(frame);
      waiting.push(frame);
      clock.after(1, () => listener.frame(waiting.pop()!));
    },
  };
});

export const publisherFaults = ({ marketData }: Protocol): Fault[] => [
  fault(
    "data-before-logon",
    "logon.reply",
    sends("logon", (reply, link) => {
      link.send({ kind: "other", name: "ChannelHeartbeat", ChannelNo: 1 });
      link.send(reply);
    }),
  ),
  fault(
    "zero-filled-security",
    "field.values",
    rewrites("TickOrder", () => ({ SecurityID: "00000001" })),
  ),
  fault(
    "live-data-on-both-ports",
    "marketdata.sessions",
    overrideMethod("Publisher", "send", function (right, items) {
      right();
      for (const item of items) this.resend.session?.send(item);
    }),
  ),
  ...marketData!.feeds.map((feed) =>
    fault(
      `no-${feed.name}`,
      "marketdata.publish",
      omits("other", (message) => itemsOf(message).some((item) => belongsTo(feed, item))),
    ),
  ),
  fault("quits-on-user-report", "marketdata.user-report", closesOn(holding("UserReport"))),
  fault(
    "rejects-user-report",
    "marketdata.user-report",
    intercepts((link) => ({
      receive(frame, listener) {
        if (!holding("UserReport")(frame)) return listener.frame(frame);
        link.send({ kind: "other", name: "BusinessReject", ChannelNo: 0, RefMsgType: frame.decoded.msgType });
      },
    })),
  ),
  fault("ignores-bad-request", "marketdata.reject", withholds("BusinessReject")),

  fault("no-channel-heartbeats", "channel.heartbeat", withholds("ChannelHeartbeat")),
  fault("one-heartbeat-a-channel", "channel.heartbeat", (parts) => {
    const beaten = new Set<number>();
    return withholds("ChannelHeartbeat", ({ ChannelNo }) => beaten.size === beaten.add(ChannelNo).size)(parts);
  }),
  fault(
    "stale-last-number",
    "channel.last-number",
    rewrites(
      "ChannelHeartbeat",
      ({ ApplLastSeqNum }) => ApplLastSeqNum > 0n && { ApplLastSeqNum: ApplLastSeqNum - 1n },
    ),
  ),
  fault(
    "never-ends",
    "channel.end",
    rewrites("ChannelHeartbeat", () => ({ EndOfChannel: "N" })),
  ),
  fault(
    "ends-too-soon",
    "channel.end",
    rewrites("ChannelHeartbeat", () => ({ EndOfChannel: "Y" })),
  ),
  fault("two-sequences", "tick.sequence", twoSequences),
  fault(
    "counts-from-zero",
    "tick.sequence",
    rewrites(TICKS, ({ ApplSeqNum }) => ({ ApplSeqNum: ApplSeqNum - 1n })),
  ),
  fault(
    "trade-before-its-order",
    "tick.causes",
    rewrites("TickTrade", ({ ApplSeqNum }) => ({ BidApplSeqNum: ApplSeqNum + 1n })),
  ),

  fault(
    "levels-reversed",
    "snapshot.book",
    rewrites(
      "Snapshot",
      entries(({ MDPriceLevel }) => !!MDPriceLevel && { MDPriceLevel: 11 - MDPriceLevel }),
    ),
  ),
  fault(
    "crossed-book",
    "snapshot.book",
    rewrites(
      "Snapshot",
      entries(({ MDEntryType, MDEntryPx }) => MDEntryType === ENTRY.bid && { MDEntryPx: 2n * MDEntryPx }),
    ),
  ),
  fault(
    "last-above-high",
    "snapshot.book",
    rewrites(
      "Snapshot",
      entries(({ MDEntryType }) => MDEntryType === ENTRY.high && { MDEntryPx: 1n }),
    ),
  ),
  fault(
    "counts-both-sides",
    "snapshot.totals",
    rewrites("Snapshot", ({ TotalVolumeTrade }) => ({ TotalVolumeTrade: 2n * TotalVolumeTrade })),
  ),

  fault(
    "restamps-resent-ticks",
    "resend.ticks",
    answers((answer) =>
      answer.map((item) => (isTick(item) ? { ...item, TransactTime: 20_200_102_093_000_000n } : item)),
    ),
  ),
  fault(
    "leaves-out-last-tick",
    "resend.ticks",
    answers((answer) => answer.filter((_, at) => at !== answer.length - 2)),
  ),
  fault(
    "always-to-the-latest",
    "resend.ticks",
    mistakes("Resend", () => ({ ApplEndSeqNum: 0n })),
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
    rewrites("Resend", ({ ResendStatus }) => ResendStatus === STATUS.partial && { ResendStatus: STATUS.complete }),
  ),
  fault(
    "echoes-end-of-part",
    "resend.partial",
    answers((answer, { ApplEndSeqNum }) =>
      answer.map((item) => (item.name === "Resend" ? { ...item, ApplEndSeqNum } : item)),
    ),
  ),
  fault(
    "swaps-refusals",
    "resend.refusal",
    rewrites(
      "Resend",
      ({ ResendStatus = 0 }) =>
        ResendStatus > STATUS.partial && { ResendStatus: STATUS.forbidden + STATUS.unavailable - ResendStatus },
    ),
  ),
  fault(
    "calls-nothing-complete",
    "resend.beyond",
    rewrites("Resend", () => ({ ResendStatus: STATUS.complete })),
  ),
  fault(
    "status-without-announcement",
    "resend.announcement",
    answers((answer) => answer.filter(({ name }) => name !== "Announcement")),
  ),
  fault(
    "always-the-summary",
    "resend.announcement",
    mistakes("Resend", () => ({ NewsID: "" })),
  ),
];
