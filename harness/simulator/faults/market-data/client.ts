/** A market-data client's faults. */
import { STATUS, ticksRequest, type Item, type Tick } from "../../../protocols/szse/market-data-items.ts";
import { entries, holding, mistakes, publishes, rewrites, TICKS, withholds } from "./mutations.ts";
import { overrideMethod, fault, closesOn, ignores, type Fault, type Mutation } from "../mutations.ts";

const unknownEntry = holding("Snapshot", ({ MDEntries = [] }) =>
  MDEntries.some(({ MDEntryType }) => MDEntryType === "zq"),
);

/** The client follows one sequence for each value of this, and asks for what any of them skips. */
function followsBy(key: (tick: Tick) => string, rewinds = false): Mutation {
  return (parts) => {
    const latest = new Map<string, bigint>();
    const gaps: Item[] = [];
    const noting = mistakes(TICKS, (tick) => {
      const { ChannelNo, ApplSeqNum } = tick;
      const next = (latest.get(key(tick)) ?? 0n) + 1n;
      if (ApplSeqNum > next) gaps.push(ticksRequest(ChannelNo, next, ApplSeqNum - 1n));
      if (ApplSeqNum >= next || rewinds) latest.set(key(tick), ApplSeqNum);
      return false;
    });
    const asking = publishes("Resend", (request, link) =>
      [...gaps.splice(0), request].forEach((one) => link.send(one)),
    );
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

const ending = holding("ChannelHeartbeat", ({ EndOfChannel }) => EndOfChannel === "Y");
const refusal = holding("Resend", ({ ResendStatus = 0 }) => ResendStatus > STATUS.partial);

export const receiverFaults: readonly Fault[] = [
  fault(
    "impossible-values",
    "field.values",
    rewrites("UserReport", () => ({ OrigTime: 20_251_399_000_000_000n })),
  ),
  fault("chokes-on-announcement", "marketdata.read", closesOn(holding("Announcement"))),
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
    mistakes(TICKS, () => ({ More: undefined })),
  ),
  fault(
    "four-places-in-entries",
    "snapshot.read",
    mistakes(
      "Snapshot",
      entries(({ MDEntryPx }) => ({ MDEntryPx: 100n * MDEntryPx })),
    ),
  ),

  fault(
    "orders-and-trades-apart",
    "tick.follow",
    followsBy(({ ChannelNo, name }) => `${ChannelNo} ${name}`),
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
    rewrites("Resend", () => ({ ApplBegSeqNum: 0n })),
  ),
  fault("never-asks", "resend.gap", withholds("Resend")),
  fault(
    "asks-one-short",
    "resend.gap",
    rewrites(
      "Resend",
      ({ ApplBegSeqNum, ApplEndSeqNum }) => ApplEndSeqNum > ApplBegSeqNum && { ApplEndSeqNum: ApplEndSeqNum - 1n },
    ),
  ),
  fault("ignores-channel-heartbeats", "resend.gap", ignores(holding("ChannelHeartbeat"))),
  fault(
    "drops-resent-ticks",
    "resend.gap",
    onOldTick(() => undefined),
  ),
  fault(
    "asks-from-the-start",
    "resend.no-more",
    rewrites("Resend", () => ({ ApplBegSeqNum: 1n })),
  ),
  fault(
    "takes-part-for-all",
    "resend.continue",
    mistakes("Resend", () => ({ ResendStatus: STATUS.complete })),
  ),
  fault("waits-on-after-refusal", "resend.refusal-read", ignores(refusal)),
  fault("ignores-last-heartbeat", "channel.end-read", ignores(ending)),
  fault("quits-at-first-end", "channel.end-read", closesOn(ending)),
];
