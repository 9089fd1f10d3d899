/** A gateway's faults in platform states and report streams. */
import type { Accepted } from "../../../protocols/message.ts";
import { streamsOf, type Request, type Sync, type SyncGroup } from "../../../protocols/message.ts";
import { requestKey, type CodeName } from "../../../protocols/protocol.ts";
import type { ReportDelivery } from "../../report-delivery.ts";
import {
  altersOutbound,
  withProtocolData,
  overrideMethod,
  codesKnown,
  fault,
  altersInbound,
  omits,
  only,
  overrides,
  sends,
  intercepts,
  unless,
  wrongCode,
} from "../mutations.ts";
import type { Faults, Mutation } from "../mutations.ts";

const REPORTS = ["accepted", "execRejected", "cancelled", "cancelRejected", "trade"] as const;

function mishearsSync(change: (group: SyncGroup) => Partial<SyncGroup>): Mutation {
  return altersInbound("sync", ({ Groups }) => ({ Groups: Groups.map((group) => ({ ...group, ...change(group) })) }));
}

/** Answers a sync rightly, and then delivers from somewhere else. */
function startsAt(index: (asked: bigint, last: bigint) => bigint): Mutation {
  return overrideMethod("ReportDelivery", "syncStream", function (right, group) {
    const reply = right();
    const stream = this.store.stream(group);
    if (this.next.has(stream)) this.next.set(stream, index(group.BeginReportIndex, stream.last));
    return reply;
  });
}

function syncsDespite(reason: CodeName): Mutation {
  return overrideMethod("ReportDelivery", "refusalOf", (right) => unless(reason, right()));
}

/** On a session's first sync, or at once, it starts every stream from the beginning. */
function opensEveryStream(when: "at logon" | "on any sync"): Mutation {
  return overrides(
    "ReportDelivery",
    (Base) =>
      class extends Base {
        constructor(...parts: ConstructorParameters<typeof ReportDelivery>) {
          super(...parts);
          if (when === "at logon") this.openAll();
        }
        override sync(sync: Sync): void {
          if (when === "on any sync") this.openAll();
          super.sync(sync);
        }
        private openAll(): void {
          for (const id of streamsOf(this.info))
            this.next.set(this.store.stream(id), this.store.stream(id).length + 1n);
        }
      },
  );
}

export const gatewayStreams: Faults = [
  fault("no-platform-state", "platform.announce", omits("platformState")),
  fault(
    "always-says-open",
    "platform.announce",
    intercepts((link) => {
      let first = true;
      return {
        send(message) {
          if (message.kind !== "platformState" || !first) return link.send(message);
          first = false;
          link.send({ ...message, State: "Open" });
        },
      };
    }),
  ),
  fault(
    "state-only-at-logon",
    "platform.notify",
    omits("platformState", ({ State }) => State !== "Open"),
  ),
  fault(
    "always-open",
    "platform.refuse",
    overrideMethod("Gateway", "takesRequests", () => true),
  ),
  only(codesKnown, fault("wrong-not-open-code", "platform.refuse", wrongCode("notOpen"))),
  fault(
    "refuses-in-pre-open",
    "platform.pre-open",
    overrideMethod("Gateway", "preCheck", function (right) {
      return this.phase.state === "PreOpen" ? "notOpen" : right();
    }),
  ),
  fault(
    "loses-held-orders",
    "platform.pre-open",
    overrideMethod("Gateway", "enter", function (right) {
      this.held = [];
      right();
    }),
  ),

  fault("no-stream-list", "stream.announce", omits("streamInfo")),
  only(
    ({ streams }) => streams.byPbu,
    fault(
      "subscribed-pbu-first",
      "stream.own",
      altersOutbound("streamInfo", ({ Pbus }) => ({ Pbus: Pbus.toReversed() })),
      opensEveryStream("on any sync"),
    ),
  ),
  fault(
    "unannounced-partition",
    "stream.own",
    altersOutbound(REPORTS, () => ({ SetID: "555" })),
  ),
  fault(
    "failed-cancels-in-the-first-partition",
    "stream.business",
    overrideMethod("TradingSystem", "cancel", function (right, cancel, stream, malformed) {
      const { store, info } = this.gateway;
      const { security } = this.live.get(requestKey(this.parts.protocol, cancel, cancel.OrigClOrdID)) ?? {};
      const first = store.stream({ ...stream.id, ...info.Sets[0] });
      right(cancel, security?.cancellable ? stream : first, malformed);
    }),
  ),
  fault(
    "skips-an-index",
    "stream.index",
    altersOutbound(REPORTS, ({ ReportIndex }) => ReportIndex > 1n && { ReportIndex: ReportIndex + 1n }),
  ),
  fault(
    "repeats-a-report",
    "stream.index",
    sends("accepted", (report, link) => [report, report].forEach((again) => link.send(again))),
  ),
  fault("one-index-for-all-streams", "stream.index", (parts) => {
    let count = 0n;
    return altersOutbound(REPORTS, () => ({ ReportIndex: ++count }))(parts);
  }),
  fault("one-sync-opens-all", "stream.independent", opensEveryStream("on any sync")),
  fault(
    "restamps-replays",
    "stream.replay",
    altersOutbound(REPORTS, (_, { clock }) => ({ time: clock.wall() })),
  ),

  fault("no-sync-reply", "sync.reply", omits("syncReply")),
  fault(
    "sync-reply-always-from-one",
    "sync.reply",
    altersOutbound("syncReply", ({ Groups }) => ({
      Groups: Groups.map((group) => ({ ...group, BeginReportIndex: 1n })),
    })),
  ),
  fault(
    "wrong-success-code",
    "sync.reply",
    withProtocolData("streams", ({ success }) => ({ success: 1 - success })),
  ),
  ...Object.entries({ low: -1n, high: 1n }).map(([name, step]) =>
    fault(
      `end-index-too-${name}`,
      "sync.end-index",
      altersOutbound("syncReply", ({ Groups }) => ({
        Groups: Groups.map(({ EndReportIndex: end, ...group }) => ({ ...group, EndReportIndex: end && end + step })),
      })),
    ),
  ),
  fault("reports-before-sync", "sync.first", opensEveryStream("at logon")),
  fault(
    "starts-one-late",
    "sync.from-index",
    startsAt((asked, last) => (last > 0n ? asked + 1n : asked)),
  ),
  fault(
    "always-replays-everything",
    "sync.from-index",
    startsAt(() => 1n),
  ),
  fault(
    "clamps-to-the-end",
    "sync.ahead",
    startsAt((asked, last) => (asked > last ? last + 1n : asked)),
  ),
  fault(
    "wraps-a-high-index",
    "sync.ahead",
    startsAt((asked) => (asked >= 2n ** 31n ? 1n : asked)),
  ),
  fault(
    "refuses-sync-ahead",
    "sync.ahead",
    withProtocolData("streams", () => ({ indexLimit: 3n })),
  ),
  fault(
    "takes-index-zero",
    "sync.refuse-index",
    mishearsSync(({ BeginReportIndex }) => ({ BeginReportIndex: BeginReportIndex || 1n })),
  ),
  fault(
    "no-index-limit",
    "sync.index-limit",
    withProtocolData("streams", () => ({ indexLimit: 2n ** 64n })),
  ),
  fault("syncs-any-pbu", "sync.refuse-pbu", syncsDespite("badPbu")),
  fault("syncs-any-partition", "sync.refuse-partition", syncsDespite("badPartition")),
  fault(
    "one-bad-stream-spoils-all",
    "sync.per-stream",
    overrides(
      "ReportDelivery",
      (Base) =>
        class extends Base {
          private spoilt: CodeName | undefined;
          protected override refusalOf(group: SyncGroup): CodeName | undefined {
            this.spoilt ??= super.refusalOf(group);
            return this.spoilt;
          }
        },
    ),
  ),

  fault("no-end-of-stream", "end.send", omits("endOfStream")),
  fault(
    "two-ends-of-stream",
    "end.send",
    sends("endOfStream", (end, link) => [end, end].forEach((again) => link.send(again))),
  ),
  fault(
    "wrong-end-index",
    "end.index",
    altersOutbound("endOfStream", ({ EndReportIndex }) => ({ EndReportIndex: EndReportIndex + 2n })),
  ),
  fault(
    "report-after-the-end",
    "end.final",
    intercepts((link) => {
      const last = new Map<string, Accepted>();
      return {
        send(message) {
          link.send(message);
          if (message.kind === "accepted") last.set(message.SetID, message);
          const report = message.kind === "endOfStream" && last.get(message.SetID);
          if (report) link.send({ ...report, ReportIndex: message.EndReportIndex + 1n });
        },
      };
    }),
  ),
  fault(
    "no-replay-after-close",
    "end.replay",
    overrideMethod("ReportDelivery", "deliverAll", function () {
      for (const stream of this.next.keys()) if (!stream.ended) this.deliver(stream);
    }),
  ),

  fault(
    "hides-subscriptions",
    "subscription.deliver",
    altersOutbound("streamInfo", ({ Pbus }) => ({ Pbus: Pbus.slice(0, 1) })),
  ),
  fault(
    "no-replay",
    "recovery.keep",
    startsAt((asked, last) => (asked <= last ? last + 1n : asked)),
  ),
  fault("never-goes-back", "recovery.keep", (parts) => {
    // Once a stream has been asked for from some index, what lies before that is thrown away; so is a second replay.
    let [furthest, replayed] = [0n, false];
    return startsAt((asked, last) => {
      const lost = asked < furthest || (replayed && asked < last);
      [furthest, replayed] = [asked > furthest ? asked : furthest, asked < last];
      return lost ? last + 1n : asked;
    })(parts);
  }),
  fault(
    "forgets-orders-on-reconnect",
    "recovery.keep",
    overrides(
      "TradingSystem",
      (Base) =>
        class extends Base {
          private session: unknown;
          override securityOf(request: Request): ReturnType<InstanceType<typeof Base>["securityOf"]> {
            if (this.session !== this.gateway.session)
              for (const resting of this.live.values()) this.retire(resting, "cancelled");
            this.session = this.gateway.session;
            return super.securityOf(request);
          }
        },
    ),
  ),
];
