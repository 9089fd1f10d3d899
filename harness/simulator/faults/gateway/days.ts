/** A gateway's faults that show only after earlier requests have left their mark, and freedoms that a long day meets. */
import { REPORTS } from "../../../protocols/fields/table.ts";
import { isReport, SELL, streamKey, streamsOf, type Message } from "../../../protocols/message.ts";
import { cites, isMarketOrder, orderTypeOf, takesOrders } from "../../../protocols/protocol.ts";
import type { ReportDelivery } from "../../report-delivery.ts";
import {
  all,
  altersInbound,
  altersOutbound,
  fault,
  inDays,
  intercepts,
  onSockets,
  only,
  overrideMethod,
  unless,
} from "../mutations.ts";
import type { Faults, Mutation, Variant } from "../mutations.ts";

const REMEMBERED_IDS = 1000;
const RECOVERY = "recovery.random-sequences";

/** The request after each refusal goes unheard. */
const losesRequestAfterRefusal = intercepts((link) => {
  let deaf = false;
  return {
    send(message, damage) {
      deaf ||= message.kind === "orderReject";
      link.send(message, damage);
    },
    receive(frame, listener) {
      if (deaf && frame.message.kind === "cancel") deaf = false;
      else listener.frame(frame);
    },
  };
});

const forgetsOldIds: Mutation = (parts) => {
  const turns = new Map<string, number>();
  return overrideMethod("Gateway", "preCheck", (right, _request, _findings, key) => {
    const turn = turns.get(key) ?? turns.size;
    turns.set(key, turn);
    return turns.size - turn > REMEMBERED_IDS ? unless("duplicate", right()) : right();
  })(parts);
};

const wrapsIndex = altersOutbound(REPORTS, ({ ReportIndex }) => ({ ReportIndex: BigInt.asUintN(16, ReportIndex) }));

/** It answers with the interval that was asked for, and goes by the day's first. */
const keepsFirstInterval: Mutation = (parts) => {
  const asked: number[] = [];
  const timesByFirst = altersInbound("logon", ({ HeartBtInt }) => {
    asked.push(HeartBtInt);
    return { HeartBtInt: asked[0] };
  });
  const answersRightly = altersOutbound("logon", () => ({ HeartBtInt: asked.at(-1) }));
  return all(timesByFirst, answersRightly)(parts);
};

const endsOnlySyncedStreams = intercepts((link) => {
  let syncing = false;
  return {
    send(message, damage) {
      if (!syncing || message.kind !== "endOfStream") link.send(message, damage);
    },
    receive(frame, listener) {
      syncing = frame.message.kind === "sync";
      listener.frame(frame);
      syncing = false;
    },
  };
});

/** A cancel leaves its UserInfo on the order that it names, even if it fails. */
const failedCancelMarksTheOrder: Mutation = (parts) => {
  const marks = new Map<string, string | undefined>();
  const notes = altersInbound("cancel", ({ OrigClOrdID, UserInfo }) => {
    marks.set(OrigClOrdID, UserInfo);
    return false;
  });
  const spoils = altersOutbound("trade", ({ ClOrdID }) => marks.has(ClOrdID) && { UserInfo: marks.get(ClOrdID) });
  return all(notes, spoils)(parts);
};

const countsOnlySentReports: Mutation = (parts) => {
  const sent = new Map<string, bigint>();
  const notes = altersOutbound("accepted", (report) => {
    sent.set(streamKey(report), report.ReportIndex);
    return false;
  });
  const understates = altersOutbound("syncReply", ({ Groups }) => ({
    Groups: Groups.map((group) => ({ ...group, EndReportIndex: sent.get(streamKey(group)) ?? 0n })),
  }));
  return all(notes, understates)(parts);
};

/** Until the Logon has been answered, each read starts the time limit again. */
const bytesEarnTimeToLogOn: Mutation = (parts) => {
  let heardAt = -Infinity;
  const notes = onSockets((socket, { clock }) => ({
    listen: (listener) =>
      socket.listen({
        ...listener,
        data(bytes) {
          heardAt = clock.now();
          listener.data(bytes);
        },
      }),
  }));
  const waitsOn = overrideMethod("GatewaySession", "throwOut", function (right, cause) {
    const { clock, protocol } = this.gateway.parts;
    const left = heardAt + protocol.session.graceSeconds * 1000 - clock.now();
    if (cause === "logonTimeout" && left > 0) clock.after(left, () => right());
    else right();
  });
  return all(notes, waitsOn)(parts);
};

/** The streams that were flowing when the back end was lost go on in the next session. */
const syncOutlivesBackEnd: Mutation = (parts) => {
  let kept: ReportDelivery | undefined;
  const keeps = overrideMethod("GatewaySession", "logOut", function (right, cause) {
    if (cause === "notReady") kept ??= this.delivery;
    right();
  });
  const restores = overrideMethod("GatewaySession", "logOn", function (right) {
    right();
    if (!this.delivery || !kept) return;
    Object.assign(this.delivery, { next: Reflect.get(kept, "next") as unknown });
    kept = undefined;
  });
  return all(keeps, restores)(parts);
};

const forwardsWithBackEnd = overrideMethod("Gateway", "setBackEnd", function (right, up) {
  right();
  if (up) for (const forward of this.held.splice(0)) forward();
});

const opensWithBackEnd = overrideMethod("Gateway", "setBackEnd", function (right, up) {
  right();
  if (up) this.enter({ state: "Open" });
});

/** Its streams stay tied to a connection until that closes. */
const pushesAfterLogout = overrideMethod("GatewaySession", "logOut", function (right, cause) {
  right();
  if (cause === "logoutComplete") this.gateway.store.grew = (stream) => this.link.send(stream.at(stream.length)!);
});

/** What the trading system reports while the link is down reaches no stream. */
const missesReportsWithoutBackEnd = overrideMethod("Gateway", "setBackEnd", function (right, up) {
  right();
  for (const id of streamsOf(this.info)) {
    const stream = this.store.stream(id);
    if (up) Reflect.deleteProperty(stream, "push");
    else Reflect.set(stream, "push", () => undefined);
  }
});

const endOvertakesReplay = overrideMethod("ReportDelivery", "deliver", function (right, stream) {
  right();
  const behind = (this.next.get(stream) ?? Infinity) < stream.length;
  if (!stream.ended || !behind) return;
  this.next.delete(stream);
  this.send(stream.at(stream.length)!);
});

export const gatewayDays: Faults = [
  fault("bytes-earn-time-to-log-on", "logon.time-limit", bytesEarnTimeToLogOn),
  only(
    (protocol) => cites(protocol, "session.back-end-lost"),
    inDays(RECOVERY, fault("sync-outlives-the-back-end", "sync.first", syncOutlivesBackEnd)),
  ),
  inDays(RECOVERY, fault("back-end-returns-to-held-orders", "platform.pre-open", forwardsWithBackEnd)),
  only(
    (protocol) => cites(protocol, "session.back-end-lost") && cites(protocol, "platform.pre-open"),
    inDays(RECOVERY, fault("back-end-returns-to-an-open-platform", "platform.announce", opensWithBackEnd)),
  ),
  only(
    (protocol) => cites(protocol, "session.back-end-lost"),
    inDays(RECOVERY, fault("misses-trades-without-the-back-end", "trade.priority", missesReportsWithoutBackEnd)),
  ),
  only(takesOrders, inDays(RECOVERY, fault("reports-follow-its-logout", "logout.silence", pushesAfterLogout))),
  only(
    (protocol) => protocol.streams.endTakesIndex === true && cites(protocol, "sync.reply"),
    inDays(RECOVERY, fault("end-overtakes-the-replay", "end.index", endOvertakesReplay)),
  ),
  only(
    ({ streams }) => streams.indexLimit > 2n ** 33n,
    fault(
      "sync-index-in-32-bits",
      "sync.ahead",
      altersInbound("sync", ({ Groups }) => ({
        Groups: Groups.map((group) => ({ ...group, BeginReportIndex: BigInt.asUintN(32, group.BeginReportIndex) })),
      })),
    ),
  ),
  only(
    (protocol) => cites(protocol, "subscription.deliver"),
    fault(
      "stream-of-the-business-pbu",
      "stream.own",
      overrideMethod("Gateway", "submit", function (right, request, findings, pbu, reply) {
        const subscribed = this.info.Pbus.some(({ Pbu }) => Pbu === request.BizPbu);
        right(request, findings, subscribed ? request.BizPbu : pbu, reply);
      }),
    ),
  ),
  fault(
    "trades-lose-last-byte-of-user-info",
    "order.user-info",
    altersOutbound("trade", ({ UserInfo }, { protocol }) => ({
      UserInfo: UserInfo?.slice(0, protocol.trading.userInfoWidth - 1),
    })),
  ),
  fault("failed-cancel-marks-the-order", "order.user-info", failedCancelMarksTheOrder),
  fault(
    "any-close-ends-the-session",
    "logon.refuse-second",
    overrideMethod("GatewaySession", "close", function (right) {
      right();
      this.gateway.session = undefined;
    }),
  ),
  fault(
    "holds-256-requests",
    "platform.pre-open",
    overrideMethod("Gateway", "submit", function (right) {
      right();
      this.held.splice(256);
    }),
  ),
  fault(
    "takes-cancels-after-the-close",
    "platform.refuse",
    overrideMethod("Gateway", "preCheck", function (right, request) {
      const taken = request.kind === "cancel" && this.phase.state === "Close" && this.system.securityOf(request);
      return taken ? undefined : right();
    }),
  ),
  fault("end-index-leaves-out-the-unsent", "sync.end-index", countsOnlySentReports),
  fault(
    "one-market-type-keeps-its-price",
    "market.cancel-price",
    altersOutbound("cancelled", (report, { protocol, profile }) => {
      const kept = orderTypeOf(protocol, report)?.name === "counterparty-best";
      return kept && { Price: profile.securities[0]?.price };
    }),
  ),
  fault("keeps-the-first-interval", "heartbeat.send", keepsFirstInterval),
  only(
    (protocol) => protocol.streams.endTakesIndex === true && cites(protocol, "sync.reply"),
    fault("ends-only-synced-streams", "end.send", endsOnlySyncedStreams),
  ),
  fault("loses-cancel-after-a-refusal", "day.complete", losesRequestAfterRefusal),
  fault(
    "cancels-orders-when-the-session-ends",
    "recovery.keep",
    overrideMethod("Gateway", "accept", function (right) {
      for (const resting of [...this.system.live.values()]) {
        this.system.retire(resting, "cancelled");
        resting.stream.append(this.answers.cancelled(resting));
      }
      return right();
    }),
  ),
  fault("newest-order-trades-first", "trade.priority", (parts) => ({
    ...parts,
    match(book, order, type) {
      const plan = parts.match(book, order, type);
      const fills = plan.fills.map(({ resting, quantity }, _, { length }) => {
        const level = [...book.levels(resting.order.Side)].find(({ price }) => price === resting.price);
        const newest = [...(level?.orders ?? [])].findLast((other) => other.order.OrderQty - other.filled >= quantity);
        return { resting: length === 1 ? (newest ?? resting) : resting, quantity };
      });
      return { ...plan, fills };
    },
  })),
  only(
    ({ trading }) => Boolean(trading.protectionPrices),
    fault("sells-stop-one-level-short", "trade.priority", (parts) => ({
      ...parts,
      match: (book, order, type) =>
        parts.match(book, order, order.Side === SELL && type.levels ? { ...type, levels: type.levels - 1 } : type),
    })),
  ),
  fault("remembers-only-recent-ids", "day.volume", forgetsOldIds),
  { ...fault("index-wraps-at-65536", "day.volume", wrapsIndex), longStream: true },
];

/** Each stream's reports wait their own time, so they overtake other streams' and are overtaken by refusals. */
const streamsLag = intercepts((link, { clock }) => {
  const waiting = new Map<string, Message[]>();
  const flush = (key: string): void =>
    waiting
      .get(key)
      ?.splice(0)
      .forEach((message) => link.send(message));
  return {
    send(message, damage) {
      if (!isReport(message)) {
        if (message.kind !== "orderReject") [...waiting.keys()].forEach(flush);
        return link.send(message, damage);
      }
      const queue = waiting.get(message.SetID) ?? [];
      waiting.set(message.SetID, queue);
      if (queue.push(message) === 1) clock.after(3 + 5 * waiting.size, () => flush(message.SetID));
    },
  };
});

export const gatewayDayVariants: readonly Variant[] = [
  {
    name: "slow-to-read",
    where: takesOrders,
    mutation: onSockets((socket, { clock }) => ({
      listen: (listener) =>
        socket.listen({
          data: (bytes) => clock.after(60, () => listener.data(bytes)),
          closed: (how) => clock.after(60, () => listener.closed(how)),
          drained: () => listener.drained(),
        }),
    })),
  },
  { name: "sends-each-stream-in-batches", where: takesOrders, mutation: streamsLag },
  {
    name: "price-band-and-lot-rules",
    where: takesOrders,
    mutation: overrideMethod("TradingSystem", "rejectionOf", function (right, order, _, security): number | undefined {
      const { price, tick, lot, business } = security;
      if (business.trades !== "book") return right();
      const inBand = order.Price * 10n >= price * 9n && order.Price * 10n <= price * 11n && order.Price % tick === 0n;
      const priced = inBand || isMarketOrder(this.parts.protocol, order);
      // A holding's odd part may be sold, and never bought.
      const sized = order.Side === SELL || order.OrderQty % lot === 0n;
      return right() ?? (priced && sized ? undefined : this.gateway.answers.code("invalid"));
    }),
  },
];
