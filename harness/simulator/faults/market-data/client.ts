/** A market-data client's faults. */
import { streamsById } from "../../../protocols/szse-md/streams.ts";
import {
  isMarketData,
  RESEND,
  STATUS,
  ticksRequest,
  type Item,
  type Tick,
} from "../../../protocols/szse-md/messages.ts";
import { altersInbound, altersOutbound, closesOn, fault, ignores, omits } from "../mutations.ts";
import { overrideMethod, sends, type Fault, type Mutation } from "../mutations.ts";
import { entries, holding, TICKS } from "./mutations.ts";

const unknownEntry = holding("snapshot", ({ MDEntries }) => MDEntries.some(({ MDEntryType }) => MDEntryType === "zq"));

/** The client follows one sequence for each value of this, and asks for what any of them skips. */
function followsBy(key: (tick: Tick) => string, rewinds = false): Mutation {
  return (parts) => {
    const latest = new Map<string, bigint>();
    const gaps: Item[] = [];
    const noting = altersInbound(TICKS, (tick) => {
      const { ChannelNo, ApplSeqNum } = tick;
      const next = (latest.get(key(tick)) ?? 0n) + 1n;
      if (ApplSeqNum > next) gaps.push(ticksRequest(ChannelNo, next, ApplSeqNum - 1n));
      if (ApplSeqNum >= next || rewinds) latest.set(key(tick), ApplSeqNum);
      return false;
    });
    const asking = sends("resend", (request, link) => [...gaps.splice(0), request].forEach((one) => link.send(one)));
    return asking(noting(parts));
  };
}

/** A repeat, or a tick that was resent. */
function onOldTick(act: (take: () => void) => void): Mutation {
  return overrideMethod("Receiver", "hearTick", function (right, tick) {
    if (tick.ApplSeqNum > (this.highest.get(tick.ChannelNo) ?? 0n)) right();
    else act(() => this.take(tick));
  });
}

const ending = holding("channelHeartbeat", ({ EndOfChannel }) => EndOfChannel === "Y");
const refusal = holding("resend", ({ ResendStatus }) => ResendStatus > STATUS.partial);

const ofNewStream = holding(["snapshot", "tickOrder"], ({ MDStreamID }) => !streamsById.has(MDStreamID));

/** Once it has had a session, it dials no more. */
const staysAway = overrideMethod("Oms", "sessionEnded", function (right) {
  if (!this.session) right();
});

/** A slip that shows only when two channels have gaps at once. */
const oneChannelAtATime = overrideMethod("Receiver", "hearTick", function (right, tick) {
  const late = tick.ApplSeqNum <= (this.highest.get(tick.ChannelNo) ?? 0n);
  if (late && this.gaps.some((gap, at) => at > 0 && gap.ChannelNo !== tick.ChannelNo)) this.gaps.length = 1;
  right();
});

export const receiverFaults: readonly Fault[] = [
  fault(
    "no-version",
    "marketdata.version",
    altersOutbound("logon", () => ({ PrtclVersion: "" })),
  ),
  fault("never-reconnects", "marketdata.reconnect", staysAway),
  fault("stays-away-after-silence", "marketdata.silence", staysAway),
  fault(
    "user-report-on-channel-1",
    "marketdata.envelope",
    altersOutbound("userReport", () => ({ ChannelNo: 1 })),
  ),
  fault(
    "chokes-on-bond-bidding",
    "marketdata.read-streams",
    closesOn(holding("tickOrder", ({ MDStreamID }) => MDStreamID === "416")),
  ),
  fault(
    "chokes-on-new-channel",
    "marketdata.new-channels",
    closesOn(({ message }) => isMarketData(message) && message.ChannelNo > 5001),
  ),
  fault("chokes-on-new-stream", "marketdata.new-streams", closesOn(ofNewStream)),
  fault("skips-placeholders", "tick.placeholder", ignores(holding("tickPlaceholder"))),
  fault(
    "skips-mixed-ticks",
    "tick.mode-two",
    ignores(({ decoded }) => decoded.msgType === "UB001"),
  ),
  fault(
    "never-asks-for-summary",
    "announcement.ask",
    omits("resend", ({ ResendType, NewsID }) => ResendType === RESEND.announcement && !NewsID),
  ),
  fault("ignores-summaries", "announcement.recover", ignores(holding("announcement", ({ NewsID }) => !NewsID))),
  fault(
    "overlooks-changed-announcements",
    "announcement.recover",
    overrideMethod("Receiver", "holds", function (_, { id }) {
      return this.announcements.has(id);
    }),
  ),
  fault("forgets-gaps-on-other-channels", "marketdata.day-read", oneChannelAtATime),
  fault(
    "forgets-request-when-cut-off",
    "marketdata.day-read",
    overrideMethod("Receiver", "beginResending", function (right) {
      this.gaps.length = 0;
      right();
    }),
  ),
  fault(
    "impossible-values",
    "field.values",
    altersOutbound("userReport", () => ({ OrigTime: 20_251_399_000_000_000n })),
  ),
  fault("chokes-on-announcement", "marketdata.read", closesOn(holding("announcement"))),
  fault("chokes-on-unknown-entry", "marketdata.unknown-entries", closesOn(unknownEntry)),
  fault("drops-snapshot-with-unknown-entry", "marketdata.unknown-entries", ignores(unknownEntry)),
  fault(
    "drops-longer-ticks",
    "extension.fields",
    ignores((frame) => holding(TICKS)(frame) && frame.findings.length > 0),
  ),
  fault(
    "reads-first-message-only",
    "marketdata.payload",
    altersInbound(TICKS, () => ({ More: undefined })),
  ),
  fault(
    "four-places-in-entries",
    "snapshot.read",
    altersInbound(
      "snapshot",
      entries(({ MDEntryPx = 0n }) => ({ MDEntryPx: 100n * MDEntryPx })),
    ),
  ),

  fault(
    "orders-and-trades-apart",
    "tick.follow",
    followsBy(({ ChannelNo, kind }) => `${ChannelNo} ${kind}`),
  ),
  fault(
    "rewinds-on-a-repeat",
    "tick.repeats",
    followsBy(({ ChannelNo }) => `${ChannelNo}`, true),
  ),
  fault(
    "takes-repeats",
    "tick.repeats",
    onOldTick((take) => take()),
  ),

  fault(
    "asks-from-zero",
    "resend.request",
    altersOutbound("resend", () => ({ ApplBegSeqNum: 0n })),
  ),
  fault("never-asks", "resend.gap", omits("resend")),
  fault(
    "asks-one-short",
    "resend.gap",
    altersOutbound(
      "resend",
      ({ ApplBegSeqNum, ApplEndSeqNum }) => ApplEndSeqNum > ApplBegSeqNum && { ApplEndSeqNum: ApplEndSeqNum - 1n },
    ),
  ),
  fault("ignores-channel-heartbeats", "resend.by-heartbeat", ignores(holding("channelHeartbeat"))),
  fault(
    "drops-resent-ticks",
    "resend.gap",
    onOldTick(() => undefined),
  ),
  fault(
    "asks-from-the-start",
    "resend.no-more",
    altersOutbound("resend", () => ({ ApplBegSeqNum: 1n })),
  ),
  fault(
    "takes-part-for-all",
    "resend.continue",
    altersInbound("resend", () => ({ ResendStatus: STATUS.complete })),
  ),
  fault("waits-on-after-refusal", "resend.refusal-read", ignores(refusal)),
  fault("ignores-last-heartbeat", "resend.by-heartbeat", ignores(ending)),
  fault("quits-at-first-end", "channel.end-read", closesOn(ending)),
];
