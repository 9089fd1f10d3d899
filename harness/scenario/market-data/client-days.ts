/** Generated days for a market-data client, whose requests and view are compared with the model's. */
import { say } from "../../base/wording.ts";
import type { RequirementId } from "../../catalogue/index.ts";
import { ClientModel } from "../../model/market-data/client.ts";
import { inOnePayload, isTick, runsOfOneKind, type Announcement, type Tick } from "../../protocols/szse-md/messages.ts";
import { requirementsOf } from "../../rules/requirements.ts";
import { corrected } from "../../simulator/market-data/announcements.ts";
import { step, type DayPlan, type Player, type StepKinds } from "../days/steps.ts";
import type { ServedSession } from "../oms/served-session.ts";
import type { CaseRuntime } from "../runtime.ts";
import { NEW, UNKNOWN_ENTRY, type DealtChannel } from "./dealt-channel.ts";
import { receiverContext, type ReceiverUnderTest } from "./receiver-under-test.ts";
import { isInScope } from "./scope.ts";

export const clientDays: DayPlan = {
  name: "client-market-data",
  length: 60,
  randomDays: 1,
  async open(runtime) {
    const { receiver, driver } = receiverContext(runtime);
    await receiver.needsResend();
    const viewed = await driver.supports("view");
    const manual = await driver.manual();
    return new ClientDays(runtime, receiver, await receiver.logOn(), { atEnd: viewed, atEachStep: viewed && !manual });
  },
};

const channel = [0, 1, 2] as const;
type ChannelIndex = (typeof channel)[number];

/** By then a client that gives up both sessions when it loses one has done so. */
const FOLLOWS_MS = 300;

class ClientDays implements Player {
  readonly steps: StepKinds;
  private readonly model = new ClientModel();
  private readonly channels: readonly [DealtChannel, DealtChannel, DealtChannel];
  private readonly unknownChannel: DealtChannel;
  private latestAnnouncement: Announcement | undefined;
  /** How many of the client's requests, and of the answers' items, the model has seen. */
  private readonly seen = { requests: 0, resent: 0 };
  private dayOpen = false;

  constructor(
    private readonly runtime: CaseRuntime,
    private readonly receiver: ReceiverUnderTest,
    private session: ServedSession,
    private readonly views: { readonly atEnd: boolean; readonly atEachStep: boolean },
  ) {
    this.channels = [receiver.newChannel(), receiver.newChannel(), receiver.newChannel()];
    this.unknownChannel = receiver.unknownChannel();
    this.steps = {
      ...this.tickSteps(),
      ...this.newsSteps(),
      ...(isInScope(runtime, "auction-snapshots") && this.snapshotSteps()),
      ...(isInScope(runtime, "announcements") && this.announcementSteps()),
      ...this.reconnectSteps(),
    };
  }

  async begin(): Promise<void> {
    const failed = this.dayOpen;
    this.dayOpen = true;
    if (!this.session.live) this.session = await this.receiver.logOn();
    if (!failed) return;
    this.receiver.archive.service = "complete";
    this.receiver.resendServer.dropsNextRequest = false;
    this.model.lastPrices.clear();
    for (const dealt of this.channels) {
      this.model.channel(dealt.ChannelNo).startOver();
      await this.settle(dealt);
    }
  }

  async end(): Promise<void> {
    const { receiver, model } = this;
    // A last gap on each channel shows that the client has read all before it.
    for (const dealt of this.channels) await this.lose(dealt, 1);
    if (this.views.atEnd) {
      await receiver.clientView.expectSteady(async () => {
        for (const dealt of this.channels) await this.compareTicks(dealt);
        for (const [security, price] of model.lastPrices) await receiver.clientView.expectLastPrice(security, price);
      });
    }
    this.dayOpen = false;
  }

  private tickSteps(): StepKinds {
    return {
      ticks: step({
        features: { channel, count: [1, 5, 40], sent: ["apart", "in-one-write", "in-one-payload", "extended"] },
        allows: ({ sent }) =>
          (sent !== "in-one-payload" || this.binds("marketdata.payload")) &&
          (sent !== "extended" || this.binds("extension.fields")),
        run: async ({ channel: at, count, sent }) => {
          const dealt = this.channels[at];
          const ticks = this.noteLive(dealt.next(count));
          if (sent === "in-one-write") this.session.sendTogether(ticks);
          else if (sent === "in-one-payload") this.session.sendTogether(runsOfOneKind(ticks).flatMap(inOnePayload));
          else for (const tick of ticks) this.session.send(tick, sent === "extended" ? { extend: 13 } : undefined);
          await this.settle(dealt);
        },
      }),

      gap: step({
        features: {
          channel,
          lost: [1, 4, 25],
          service: ["complete", "partial"],
          then: ["nothing", "ticks", "a-repeat", "a-gap", "a-gap-elsewhere"],
        },
        // A client may pause between requests, and a partial answer holds one tick.
        allows: ({ lost, service, then }) => service === "complete" || lost === 1 || (lost === 4 && then !== "a-gap"),
        run: async ({ channel: at, lost, service, then }) => {
          const dealt = this.channels[at];
          const second = then === "a-gap-elsewhere" ? this.after(at) : dealt;
          this.receiver.archive.service = service;
          this.session.inOneWrite(() => {
            this.sendAfterLoss(dealt, lost);
            if (then === "ticks") this.sendLive(dealt.next(6));
            if (then === "a-repeat") this.sendLive(dealt.ticks.slice(-1));
            if (then === "a-gap" || then === "a-gap-elsewhere") this.sendAfterLoss(second, 2);
          });
          await this.settle(dealt);
          await this.settle(second);
          this.receiver.archive.service = "complete";
        },
      }),

      repeat: step({
        features: { channel, of: ["the-last", "the-first", "a-run"] },
        when: ({ channel: at }) => this.channels[at].ticks.length > 0,
        run: async ({ channel: at, of }) => {
          const dealt = this.channels[at];
          const { ticks } = dealt;
          this.sendLive(of === "the-first" ? ticks.slice(0, 1) : ticks.slice(of === "a-run" ? -4 : -1));
          await this.settle(dealt);
        },
      }),

      heartbeats: step({
        features: {},
        run: () => this.session.sendTogether(this.channels.map((dealt) => dealt.heartbeat())),
      }),
    };
  }

  /** What a later edition may add. */
  private newsSteps(): StepKinds {
    const needs = {
      type: "extension.types",
      channel: "marketdata.new-channels",
      stream: "marketdata.new-streams",
      placeholder: "tick.placeholder",
    } as const;
    return {
      new: step({
        features: { what: ["type", "channel", "stream", "placeholder"], channel },
        allows: ({ what }) => this.binds(needs[what]),
        run: async ({ what, channel: at }) => {
          const { session, receiver } = this;
          const dealt = this.channels[at];
          if (what === "type") session.send({ kind: "heartbeat" }, { msgType: NEW.msgType, extend: 60 });
          if (what === "channel")
            session.sendTogether([...this.unknownChannel.next(2), this.unknownChannel.heartbeat()]);
          if (what === "stream") session.send(receiver.snapshotOfNewStream());
          if (what === "stream") this.sendLive(dealt.ofNewStream());
          if (what === "placeholder") this.sendLive([dealt.placeholder()]);
          this.sendLive(dealt.next(1));
          await this.settle(dealt);
        },
      }),
    };
  }

  private snapshotSteps(): StepKinds {
    return {
      snapshot: step({
        features: { security: ["000001", "000002"], entries: ["known", "one-unknown"] },
        allows: ({ entries }) => entries === "known" || this.binds("marketdata.unknown-entries"),
        run: async ({ security: SecurityID, entries }) => {
          const { snapshot, price } = this.receiver.newSnapshot(entries === "known" ? [] : [UNKNOWN_ENTRY]);
          this.model.snapshot(this.session.send({ ...snapshot, SecurityID }));
          if (this.views.atEachStep) await this.receiver.clientView.expectLastPrice(SecurityID, price);
        },
      }),
    };
  }

  private announcementSteps(): StepKinds {
    return {
      announcement: step({
        features: { fate: ["delivered", "lost", "changed"] },
        allows: ({ fate }) => fate === "delivered" || this.binds("announcement.recover"),
        when: ({ fate }) => fate !== "changed" || this.latestAnnouncement !== undefined,
        run: async ({ fate }) => {
          const { session, receiver } = this;
          const earlier = fate === "changed" ? this.latestAnnouncement : undefined;
          const latest = earlier
            ? receiver.archive.announce(corrected(earlier, receiver.now))
            : receiver.newAnnouncement();
          // Two corrections in one second would have the same time.
          this.latestAnnouncement = earlier ? undefined : latest;
          if (fate === "delivered") session.send(latest);
          session.send(receiver.archive.summary(receiver.now));
          if (fate !== "delivered") await receiver.expectAnnouncementRecovery(latest);
        },
      }),
    };
  }

  private reconnectSteps(): StepKinds {
    return {
      "drop-live": step({
        features: { how: ["fin", "reset"], lost: [0, 7] },
        costly: true,
        run: async ({ how, lost }) => {
          await this.reconnect(how);
          for (const dealt of this.channels) await this.lose(dealt, lost);
        },
      }),

      "drop-resend": step({
        features: {},
        costly: true,
        run: async () => {
          const { resendServer } = this.receiver;
          const [dealt] = this.channels;
          resendServer.dropsNextRequest = true;
          this.sendAfterLoss(dealt, 3);
          await this.runtime.until(() => !resendServer.dropsNextRequest, this.runtime.profile.timing.reconnectMs);
          if (await this.session.ends(FOLLOWS_MS)) await this.reconnect("fin");
          this.sendLive(dealt.next(1));
          await this.settle(dealt);
        },
      }),
    };
  }

  private async reconnect(how: "fin" | "reset"): Promise<void> {
    this.session.drop(how);
    for (const { ChannelNo } of this.channels) this.model.channel(ChannelNo).disconnected();
    this.session = await this.receiver.logOn();
  }

  private binds(requirement: RequirementId): boolean {
    return requirementsOf(this.runtime.protocol, "oms").some(({ id, level }) => id === requirement && level === "must");
  }

  private after(at: ChannelIndex): DealtChannel {
    return this.channels[at + 1] ?? this.channels[0];
  }

  private noteLive(ticks: readonly Tick[]): readonly Tick[] {
    for (const tick of ticks) this.model.channel(tick.ChannelNo).live(tick);
    return ticks;
  }

  private sendLive(ticks: readonly Tick[]): void {
    for (const tick of this.noteLive(ticks)) this.session.send(tick);
  }

  /** A client that joins a channel late need not ask for its start, so a channel never begins with a loss. */
  private sendAfterLoss(dealt: DealtChannel, lost: number): void {
    if (dealt.ticks.length === 0) this.sendLive(dealt.next(1));
    dealt.next(lost);
    this.sendLive(dealt.next(1));
  }

  private lose(dealt: DealtChannel, count: number): Promise<void> {
    this.sendAfterLoss(dealt, count);
    return this.settle(dealt);
  }

  /** The client recovers what the model says it lacks, asks for nothing else, and comes to the model's count. */
  private async settle(dealt: DealtChannel): Promise<void> {
    const { receiver, model, seen } = this;
    const { requests, sent } = receiver.resendServer;
    if (!this.session.live) this.session.miss(say("the client to stay logged on", "行情接收端保持登录"), 0);
    const { missing } = model.channel(dealt.ChannelNo);
    for (const tick of dealt.ticks.filter(({ ApplSeqNum }) => missing.has(ApplSeqNum)))
      await receiver.expectRecovery([tick]);
    for (const tick of [...sent].slice(seen.resent).filter(isTick)) model.channel(tick.ChannelNo).resent(tick);
    seen.resent = sent.size;

    const needless = requests.slice(seen.requests).find((request) => model.isNeedless(request));
    seen.requests = requests.length;
    if (needless) receiver.refuteNeedless(needless);
    if (this.views.atEachStep) await this.compareTicks(dealt);
  }

  private async compareTicks({ ChannelNo, ticks }: DealtChannel): Promise<void> {
    if (ticks.length > 0) await this.receiver.clientView.expectTicks(ChannelNo, this.model.channel(ChannelNo).taken);
  }
}
