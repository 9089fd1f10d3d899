/** Freedoms that the documents leave. A peer that takes any of them must still be certified. */
import type { RequirementId } from "../../catalogue/index.ts";
import type { Socket } from "../../link/network.ts";
import { isAnswer, type Message } from "../../protocols/message.ts";
import { hasPartitions } from "../../protocols/profile.ts";
import { isMarketOrder, cites, takesOrders, type Protocol } from "../../protocols/protocol.ts";
import { logoutFor } from "../../protocols/requests.ts";
import { forService } from "../../protocols/service.ts";
import type { Role } from "../../wire/schema.ts";
import type { Parts } from "../parts.ts";
import { gatewayDayVariants } from "./gateway/days.ts";
import { rejects } from "./gateway/orders.ts";
import { omsDayVariants } from "./oms/conforming.ts";
import { sseVariants } from "./conforming-sse.ts";
import { marketDataVariants } from "./market-data/conforming.ts";
import {
  altersOutbound,
  withProtocolData,
  overrideMethod,
  omits,
  onSockets,
  overrides,
  sends,
  intercepts,
  type Mutation,
  type Variant,
} from "./mutations.ts";
import { meaninglessFields } from "../../protocols/fields/resolve.ts";

const citing =
  (id: RequirementId) =>
  (protocol: Protocol): boolean =>
    cites(protocol, id);

const announcesStreams = (protocol: Protocol): boolean => takesOrders(protocol) && hasPartitions(protocol);

/** Writes and closes go out in order, each after a delay. */
function delayed(delay: (count: number) => number, pieces: (bytes: Buffer) => Buffer[] = (bytes) => [bytes]): Mutation {
  return onSockets((socket: Socket, { clock }: Parts) => {
    let [count, free] = [0, 0];
    const later = (action: () => void): void => {
      free = Math.max(free + 0.001, clock.now() + delay(count++));
      clock.after(free - clock.now(), action);
    };
    return {
      write: (bytes) => pieces(bytes).forEach((piece) => later(() => socket.write(piece))),
      close: (how) => later(() => socket.close(how)),
    };
  });
}

const either: readonly Variant[] = [
  { name: "200-ms-of-jitter", mutation: delayed((count) => (count * 73) % 200) },
  {
    name: "splits-frames",
    mutation: delayed(
      (count) => 2 * (count % 2),
      (bytes) => [bytes.subarray(0, 7), bytes.subarray(7)],
    ),
  },
  {
    name: "slow-to-time-out",
    mutation: withProtocolData("session", ({ silentIntervals }) => ({ silentIntervals: silentIntervals + 0.9 })),
  },
  {
    name: "heartbeats-every-second",
    mutation: intercepts((link, { clock }) => {
      let cancel: (() => void) | undefined;
      const beat = (): void => {
        cancel = clock.after(1000, () => {
          link.send({ kind: "heartbeat" });
          beat();
        });
      };
      return {
        send(message, damage) {
          link.send(message, damage);
          if (message.kind === "logout") cancel?.();
          else if (!cancel && message.kind !== "logon") beat();
        },
        close(how) {
          cancel?.();
          link.close(how);
        },
      };
    }),
  },
  { name: "resets-in-place-of-closing", mutation: intercepts((link) => ({ close: () => link.close("reset") })) },
];

const gateway: readonly Variant[] = [
  ...gatewayDayVariants,
  {
    name: "streams-before-state",
    where: announcesStreams,
    mutation: intercepts((link) => {
      let state: Message | undefined;
      let announced = false;
      return {
        send(message, damage) {
          if (message.kind === "platformState" && !announced) {
            state = message;
            return;
          }
          link.send(message, damage);
          if (message.kind === "streamInfo" && state) link.send(state);
          announced ||= message.kind === "streamInfo";
        },
      };
    }),
  },
  {
    name: "closes-right-after-logout",
    mutation: sends("logout", (logout, link) => {
      link.send(logout);
      link.close();
    }),
  },
  { name: "no-logout-text", mutation: altersOutbound("logout", () => ({ Text: "" })) },
  {
    name: "times-out-without-a-word",
    mutation: omits("logout", ({ SessionStatus }, { protocol: { codes } }) =>
      [codes.heartbeatTimeout, codes.logonTimeout].includes(SessionStatus),
    ),
  },
  {
    name: "drops-second-session-in-silence",
    mutation: sends("logout", (logout, link, { protocol }) =>
      logout.SessionStatus === protocol.codes.alreadyLoggedOn ? link.close() : link.send(logout),
    ),
    where: citing("logon.refuse-second"),
  },
  {
    name: "later-edition",
    mutation: intercepts((link) => ({
      send(message) {
        if (message.kind === "streamInfo") link.send({ kind: "heartbeat" }, { msgType: "9000", extend: 5 });
        link.send(message, { extend: 8 });
      },
    })),
    where: citing("extension.fields"),
  },
  {
    name: "other-partitions",
    where: announcesStreams,
    mutation: (parts) => {
      const moved = new Map(
        parts.protocol.trading.businesses.map((business) => [
          business,
          { ...business, partitions: business.partitions.map((set) => `${(Number(set) % 100) + 40}`) },
        ]),
      );
      const securities = parts.profile.securities.map((security) => ({
        ...security,
        business: moved.get(security.business)!,
      }));
      return withProtocolData("trading", () => ({ businesses: [...moved.values()] }))({
        ...parts,
        profile: { ...parts.profile, securities },
      });
    },
  },
  {
    name: "answers-each-stream-apart",
    where: takesOrders,
    mutation: withProtocolData("streams", () => ({ groupsPerSync: 1 })),
  },
  {
    name: "rubbish-in-meaningless-fields",
    where: takesOrders,
    mutation: intercepts((link, { protocol }) => ({
      send(message, damage) {
        const rubbish = { LeavesQty: -7n, CxlQty: 77n, OrigClOrdID: "RUBBISH", OrdRejReason: 7, ClearingFirm: "7" };
        const free = isAnswer(message) ? meaninglessFields(protocol.trading.fields, message) : [];
        link.send(
          { ...message, ...Object.fromEntries(Object.entries(rubbish).filter(([name]) => free.includes(name))) },
          damage,
        );
      },
    })),
  },
  {
    name: "blank-side-in-cancellation",
    where: citing("market.cancel-price"),
    mutation: altersOutbound("cancelled", () => ({ Side: "" })),
  },
  {
    name: "rejects-malformed-messages",
    where: ({ session }) => session.lfixt?.rejects === false,
    mutation: withProtocolData("session", () => ({ lfixt: { rejects: true } })),
  },
  {
    name: "echoes-only-significant-user-info",
    where: takesOrders,
    mutation: altersOutbound(["accepted", "trade", "cancelled", "orderReject"], ({ UserInfo }, { protocol }) => ({
      UserInfo: UserInfo?.slice(0, protocol.trading.userInfoWidth),
    })),
  },
  {
    name: "refuses-invalid-orders-at-the-pre-check",
    mutation: overrideMethod("TradingSystem", "process", function (right, request, findings) {
      const code = request.kind === "order" && this.rejectionOf(request, findings, this.securityOf(request)!);
      if (code) this.gateway.session?.send(this.gateway.answers.orderReject(request, code));
      else right();
    }),
    where: citing("order.refuse-business"),
  },
  {
    name: "rejects-market-orders-that-would-lapse",
    mutation: rejects((order, { live }, protocol) => {
      const empty = [...live.values()].every((resting) => resting.order.SecurityID !== order.SecurityID);
      return empty && isMarketOrder(protocol, order);
    }),
    where: citing("market.own-best"),
  },
  {
    name: "end-of-stream-only-at-the-close",
    where: (protocol) => takesOrders(protocol) && (cites(protocol, "sync.reply") || !cites(protocol, "end.replay")),
    mutation: intercepts((link) => {
      let wasOpen = false;
      return {
        send(message, damage) {
          wasOpen ||= message.kind === "platformState" && message.State !== "Close";
          if (wasOpen || message.kind !== "endOfStream") link.send(message, damage);
        },
      };
    }),
  },
];

const oms: readonly Variant[] = [
  {
    name: "always-syncs-from-one",
    where: takesOrders,
    mutation: altersOutbound("sync", ({ Groups }) => ({
      Groups: Groups.map((group) => ({ ...group, BeginReportIndex: 1n })),
    })),
  },
  {
    name: "one-sync-for-each-stream",
    mutation: withProtocolData("streams", () => ({ groupsPerSync: 1 })),
    where: citing("sync.reply"),
  },
  {
    name: "asks-for-the-lowest-interval",
    mutation: altersOutbound("logon", (_, { protocol }) => ({ HeartBtInt: protocol.session.heartbeatSeconds.min })),
  },
  {
    name: "asks-for-an-interval-out-of-range",
    mutation: altersOutbound("logon", () => ({ HeartBtInt: 120 })),
    where: citing("heartbeat.obey"),
  },
  {
    name: "prices-market-orders",
    where: citing("market.to-limit"),
    mutation: altersOutbound("order", ({ OrdType }) => (OrdType === "1" || OrdType === "K") && { Price: 2500n }),
  },
  {
    name: "splits-without-legs",
    where: citing("options.split"),
    mutation: altersOutbound("order", ({ Side }) => Side === "C" && { Legs: [] }),
  },
  {
    name: "never-resends",
    where: takesOrders,
    mutation: overrideMethod("OmsSession", "resend", () => undefined),
  },
  {
    name: "leaves-the-close-to-the-gateway",
    mutation: intercepts((link, { clock }) => {
      let loggedOut = false;
      return {
        send(message, damage) {
          loggedOut ||= message.kind === "logout";
          link.send(message, damage);
        },
        close: (how) => void clock.after(loggedOut ? 3000 : 0, () => link.close(how)),
      };
    }),
  },
  {
    name: "logs-out-before-giving-up",
    mutation: overrides(
      "OmsSession",
      (Base) =>
        class extends Base {
          override close(): void {
            this.send({ kind: "logout", SessionStatus: 0, Text: "" });
            super.close();
          }
          protected override answerLogout(): void {
            this.send(logoutFor(this.oms.parts.protocol, "logoutComplete"));
            super.close();
          }
        },
    ),
  },
  ...omsDayVariants,
];

export function variantsOf(protocol: Protocol, role: Role): Variant[] {
  const own = forService(protocol, { trading: [], marketData: marketDataVariants[role] });
  return [...either, ...(role === "gateway" ? gateway : oms), ...sseVariants[role], ...own].filter(
    ({ where }) => where?.(protocol) ?? true,
  );
}
