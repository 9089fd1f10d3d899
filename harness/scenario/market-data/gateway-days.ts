/** Generated days for a market-data gateway, all of whose data and answers are compared with the model's. */
import { say } from "../../base/wording.ts";
import type { Resent } from "../../model/market-data/answers.ts";
import { flawInSummary, GatewayModel } from "../../model/market-data/gateway.ts";
import type { FeedName } from "../../protocols/szse-md/feeds.ts";
import { STATUS, ticksRequest, type Resend } from "../../protocols/szse-md/messages.ts";
import { requirementsOf } from "../../rules/requirements.ts";
import { userReport } from "../../simulator/market-data/samples.ts";
import { least } from "../../wire/decimal.ts";
import { step, type DayPlan, type Player, type StepKinds } from "../days/steps.ts";
import type { CaseRuntime } from "../runtime.ts";
import { publisherContext, type PublisherUnderTest } from "./publisher-under-test.ts";
import type { ReceivingSession } from "./receiving-session.ts";
import { isInScope } from "./scope.ts";

export const gatewayDays: DayPlan = {
  name: "gateway-market-data",
  length: 60,
  randomDays: 1,
  async open(runtime) {
    const { publisher, driver } = publisherContext(runtime);
    // Nobody should be asked to take a whole day's steps.
    const automatic = !(await driver.manual());
    const can = {
      publish: automatic && (await driver.supports("publish")),
      setResend: automatic && (await driver.supports("setResend")),
    };
    const { live, resend, trade } = await publisher.logOnToBoth();
    return new GatewayDays(runtime, publisher, { live, resend }, trade.ChannelNo, can);
  },
};

const tickFeeds = [
  "auction-ticks",
  "negotiated-ticks",
  "lending-ticks",
  "bond-ticks",
  "bond-quote-ticks",
  "bond-bid-ticks",
] as const;
type TickFeed = (typeof tickFeeds)[number];

/** How far before the latest tick a request begins. */
const BACK = { "the-latest": 0n, "a-recent-one": 7n };
/** Of what a busy market published while we were away. */
const MOST_RECOVERED = 200n;

class GatewayDays implements Player {
  readonly steps: StepKinds;
  private readonly model = new GatewayModel();
  /** Where each feed has been seen. */
  private readonly channels: Map<FeedName, number>;
  /** How much of the live session the model has seen. */
  private seen = 0;
  private dayOpen = false;

  constructor(
    private readonly runtime: CaseRuntime,
    private readonly publisher: PublisherUnderTest,
    private readonly sessions: { live: ReceivingSession; resend: ReceivingSession },
    private readonly mainChannel: number,
    private readonly can: { readonly publish: boolean; readonly setResend: boolean },
  ) {
    this.channels = new Map([["auction-ticks", mainChannel]]);
    this.steps = {
      ...this.requestSteps(),
      ...(can.publish && this.publishSteps()),
      ...(can.setResend && this.limitSteps()),
      ...(isInScope(runtime, "announcements") && this.announcementSteps()),
      ...this.sessionSteps(),
    };
  }

  async begin(): Promise<void> {
    const failed = this.dayOpen;
    this.dayOpen = true;
    if (failed && this.can.setResend) await this.publisher.limitResend("complete");
    if (failed) await this.reconnect("both", "fin");
    this.hearLive();
  }

  async end(): Promise<void> {
    for (const channel of new Set(this.channels.values())) await this.recover(channel, 1n);
    this.dayOpen = false;
  }

  private requestSteps(): StepKinds {
    return {
      ask: step({
        features: {
          feed: tickFeeds,
          from: ["the-latest", "a-recent-one", "the-first"],
          to: ["itself", "a-few-on", "0"],
        },
        // The whole of a long day is not fetched.
        allows: ({ feed, from, to }) => this.follows(feed) && (from !== "the-first" || to !== "0"),
        when: ({ feed }) => this.channels.has(feed),
        run: ({ feed, from, to }) => {
          const channel = this.channels.get(feed) ?? this.mainChannel;
          const first = from === "the-first" ? 1n : this.before(channel, BACK[from]);
          const last = { itself: first, "a-few-on": least(first + 4n, this.model.highest(channel)), 0: 0n }[to];
          return this.ask([ticksRequest(channel, first, last)]);
        },
      }),

      "ask-at-once": step({
        features: { rounds: [1, 4] },
        run: ({ rounds }) => {
          const requests = Array.from({ length: rounds }, (_, round) =>
            [...this.channels.values()].flatMap((channel) => [
              ticksRequest(channel, this.before(channel, BigInt(round)), this.model.highest(channel)),
              ticksRequest(channel, 1n, 1n),
            ]),
          );
          return this.ask(requests.flat());
        },
      }),
    };
  }

  private publishSteps(): StepKinds {
    return {
      publish: step({
        features: { feed: tickFeeds },
        weight: 2,
        allows: ({ feed }) => this.follows(feed),
        run: async ({ feed }) => {
          const { ChannelNo } = await this.publisher.receive(this.sessions.live, feed, "tickOrder");
          this.channels.set(feed, ChannelNo);
          this.hearLive();
        },
      }),
    };
  }

  private limitSteps(): StepKinds {
    return {
      "ask-while-limited": step({
        features: { service: ["partial", "forbidden", "unavailable"] },
        run: async ({ service }) => {
          const { mainChannel } = this;
          const { resend } = this.sessions;
          const request = ticksRequest(mainChannel, this.before(mainChannel, 3n), this.model.highest(mainChannel));
          await this.publisher.limitResend(service);
          const resent = await resend.ask(request);
          if (service === "partial") this.hearAnswer(request, resent, 0n);
          else this.runtime.check(resent.reply, { ResendStatus: STATUS[service] }, "resend.refusal");
          await this.publisher.limitResend("complete");
          await this.recover(mainChannel, request.ApplBegSeqNum);
        },
      }),
    };
  }

  private announcementSteps(): StepKinds {
    const { publisher, model, sessions } = this;
    const summaryBinds = requirementsOf(this.runtime.protocol, "gateway").some(
      ({ id, level }) => id === "announcement.summary" && level === "must",
    );
    return {
      announcement: step({
        features: { what: ["summary", "publish", "fetch"] },
        allows: ({ what }) => what === "summary" || this.can.publish,
        when: ({ what }) => what !== "fetch" || model.announcements.size > 0,
        run: async ({ what }) => {
          if (what === "publish") await publisher.receive(sessions.live, "announcements", "announcement");
          this.hearLive();
          const published = [...model.announcements.values()];
          const id = what === "fetch" ? (published.at(-1)?.NewsID ?? "") : "";
          const fetched = await publisher.fetchAnnouncement(sessions.resend, id);
          if (id) sessions.resend.expectNoFlaw(model.resent(fetched));
          else if (summaryBinds) sessions.resend.expectNoFlaw(flawInSummary(fetched, published));
        },
      }),
    };
  }

  private sessionSteps(): StepKinds {
    return {
      "user-report": step({
        features: {},
        run: () => {
          this.sessions.live.send(userReport(this.publisher.now));
        },
      }),

      reconnect: step({
        features: { session: ["live", "resend", "both"], how: ["fin", "reset"] },
        costly: true,
        run: async ({ session, how }) => {
          const { mainChannel, publisher } = this;
          this.hearLive();
          const last = this.model.highest(mainChannel);
          await this.reconnect(session, how);
          if (this.can.publish) await publisher.receive(this.sessions.live, "auction-ticks", "tickOrder");
          await this.recover(mainChannel, last);
        },
      }),
    };
  }

  /** The market goes on while we are away. */
  private async reconnect(which: "live" | "resend" | "both", how: "fin" | "reset"): Promise<void> {
    const { publisher, sessions } = this;
    if (which !== "resend") sessions.live.drop(how);
    if (which !== "live") sessions.resend.drop(how);
    if (this.can.publish) await publisher.publish("auction-ticks");
    if (which !== "live") sessions.resend = await publisher.logOnToResend();
    if (which === "resend") return;
    sessions.live = await publisher.logOnLive();
    this.seen = 0;
  }

  private follows(feed: TickFeed): boolean {
    return isInScope(this.runtime, feed) && (feed === "auction-ticks" || this.can.publish);
  }

  /** The number so far before the channel's latest. */
  private before(channel: number, back: bigint): bigint {
    const highest = this.model.highest(channel);
    return highest > back ? highest - back : 1n;
  }

  private hearLive(): void {
    const { live } = this.sessions;
    if (!live.live) live.miss(say("the live session to go on", "实时会话保持正常"), 0);
    for (const item of live.heard.slice(this.seen)) live.expectNoFlaw(this.model.published(item));
    this.seen = live.heard.length;
  }

  private async ask(requests: readonly Resend[]): Promise<void> {
    const { resend } = this.sessions;
    this.hearLive();
    const asked = requests.map((request) => ({ request, highest: this.model.highest(request.ChannelNo) }));
    resend.sendTogether(requests);
    for (const { request, highest } of asked) this.hearAnswer(request, await resend.answer(), highest);
  }

  private hearAnswer(request: Resend, resent: Resent, highest: bigint): void {
    const { resend } = this.sessions;
    for (const tick of resend.expectTicks(request, resent)) resend.expectNoFlaw(this.model.resent(tick));
    resend.expectNoFlaw(this.model.flawInLatest(request, resent, highest));
  }

  /** Fetches the ticks from this one on, as a client would that had lost them. */
  private async recover(channel: number, first: bigint): Promise<void> {
    const { resend } = this.sessions;
    this.hearLive();
    const last = least(this.model.highest(channel), first + MOST_RECOVERED);
    for (const tick of await resend.fetch(channel, first, last)) resend.expectNoFlaw(this.model.resent(tick));
  }
}
