/** Freedoms that the documents leave. A peer that takes any of them must still be certified. */
import type { Socket } from "../../link/network.ts";
import { isAnswer, type Message } from "../../protocols/message.ts";
import { isMarketOrder, makes, takesOrders, type Protocol } from "../../protocols/protocol.ts";
import { logoutFor } from "../../protocols/requests.ts";
import type { Role } from "../../wire/schema.ts";
import type { Parts } from "../parts.ts";
import { rejects } from "./gateway-orders.ts";
import { marketDataVariants } from "./market-data-lawful.ts";
import { alters, believes, bends, hangsUpOn, omits, onSockets, overrides, sends, taps, type Quirk } from "./quirks.ts";

export interface Variant {
  readonly name: string;
  readonly quirk: Quirk;
  /** The protocols that leave this freedom. All, if absent. */
  readonly where?: (protocol: Protocol) => boolean;
}

const cites =
  (id: string) =>
  (protocol: Protocol): boolean =>
    makes(protocol, id);

/** Writes and closes go out in order, each after a delay. */
function delayed(delay: (count: number) => number, pieces: (bytes: Buffer) => Buffer[] = (bytes) => [bytes]): Quirk {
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
  { name: "200-ms-of-jitter", quirk: delayed((count) => (count * 73) % 200) },
  {
    name: "splits-frames",
    quirk: delayed(
      (count) => 2 * (count % 2),
      (bytes) => [bytes.subarray(0, 7), bytes.subarray(7)],
    ),
  },
  {
    name: "slow-to-time-out",
    quirk: believes("session", ({ silentIntervals }) => ({ silentIntervals: silentIntervals + 0.9 })),
  },
  {
    name: "heartbeats-every-second",
    quirk: taps((line, { clock }) => {
      let cancel: (() => void) | undefined;
      const beat = (): void => void (cancel = clock.after(1000, () => (line.send({ kind: "heartbeat" }), beat())));
      return {
        send(message, damage) {
          line.send(message, damage);
          if (message.kind === "logout") cancel?.();
          else if (!cancel && message.kind !== "logon") beat();
        },
        close: (how) => (cancel?.(), line.close(how)),
      };
    }),
  },
  { name: "resets-in-place-of-closing", quirk: taps((line) => ({ close: () => line.close("reset") })) },
];

const gateway: readonly Variant[] = [
  {
    name: "streams-before-state",
    where: takesOrders,
    quirk: taps((line) => {
      let state: Message | undefined;
      let announced = false;
      return {
        send(message, damage) {
          if (message.kind === "platformState" && !announced) return void (state = message);
          line.send(message, damage);
          if (message.kind === "streamInfo" && state) line.send(state);
          announced ||= message.kind === "streamInfo";
        },
      };
    }),
  },
  { name: "closes-right-after-logout", quirk: sends("logout", (logout, line) => (line.send(logout), line.close())) },
  { name: "no-logout-text", quirk: alters("logout", () => ({ Text: "" })) },
  {
    name: "times-out-without-a-word",
    quirk: omits("logout", ({ SessionStatus }, { protocol: { codes } }) =>
      [codes.heartbeatTimeout, codes.logonTimeout].includes(SessionStatus),
    ),
  },
  {
    name: "drops-second-session-in-silence",
    quirk: sends("logout", (logout, line, { protocol }) =>
      logout.SessionStatus === protocol.codes.alreadyLoggedOn ? line.close() : line.send(logout),
    ),
    where: cites("logon.refuse-second"),
  },
  {
    name: "later-edition",
    quirk: taps((line) => ({
      send(message) {
        if (message.kind === "streamInfo") line.send({ kind: "heartbeat" }, { msgType: "9000", extend: 5 });
        line.send(message, { extend: 8 });
      },
    })),
    where: cites("extension.fields"),
  },
  {
    name: "other-partitions",
    where: takesOrders,
    quirk: (parts) => {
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
      return believes("trading", () => ({ businesses: [...moved.values()] }))({
        ...parts,
        profile: { ...parts.profile, securities },
      });
    },
  },
  { name: "answers-each-stream-apart", where: takesOrders, quirk: believes("streams", () => ({ groupsPerSync: 1 })) },
  {
    name: "rubbish-in-meaningless-fields",
    where: takesOrders,
    quirk: taps((line, { protocol }) => ({
      send(message, damage) {
        const rubbish = { LeavesQty: -7n, CxlQty: 77n, OrigClOrdID: "RUBBISH", OrdRejReason: 7, ClearingFirm: "7" };
        const free = isAnswer(message) ? protocol.trading.meaningless(message) : [];
        line.send(
          { ...message, ...Object.fromEntries(Object.entries(rubbish).filter(([name]) => free.includes(name))) },
          damage,
        );
      },
    })),
  },
  {
    name: "echoes-only-significant-user-info",
    where: takesOrders,
    quirk: alters(["accepted", "trade", "cancelled", "refused"], ({ UserInfo }, { protocol }) => ({
      UserInfo: UserInfo?.slice(0, protocol.trading.userInfoWidth),
    })),
  },
  {
    name: "refuses-invalid-orders-at-the-pre-check",
    quirk: bends("TradingSystem", "process", function (right, request, findings) {
      const code = request.kind === "order" && this.rejectionOf(request, findings, this.securityOf(request)!);
      if (code) this.gateway.session?.send(this.gateway.answers.refused(request, code));
      else right();
    }),
    where: cites("order.refuse-business"),
  },
  {
    name: "rejects-market-orders-that-would-lapse",
    quirk: rejects((order, { live }, protocol) => {
      const empty = [...live.values()].every((resting) => resting.order.SecurityID !== order.SecurityID);
      return empty && isMarketOrder(protocol, order);
    }),
    where: cites("market.own-best"),
  },
  {
    name: "end-of-stream-only-at-the-close",
    where: takesOrders,
    quirk: taps((line) => {
      let wasOpen = false;
      return {
        send(message, damage) {
          wasOpen ||= message.kind === "platformState" && message.State !== "Close";
          if (wasOpen || message.kind !== "endOfStream") line.send(message, damage);
        },
      };
    }),
  },
];

const oms: readonly Variant[] = [
  {
    name: "always-syncs-from-one",
    where: takesOrders,
    quirk: alters("sync", ({ Groups }) => ({ Groups: Groups.map((group) => ({ ...group, BeginReportIndex: 1n })) })),
  },
  {
    name: "one-sync-for-each-stream",
    quirk: believes("streams", () => ({ groupsPerSync: 1 })),
    where: cites("sync.reply"),
  },
  {
    name: "asks-for-the-lowest-interval",
    quirk: alters("logon", (_, { protocol }) => ({ HeartBtInt: protocol.session.heartbeatSeconds.min })),
  },
  {
    name: "asks-for-an-interval-out-of-range",
    quirk: alters("logon", () => ({ HeartBtInt: 120 })),
    where: cites("heartbeat.obey"),
  },
  {
    name: "never-resends",
    where: takesOrders,
    quirk: bends("OmsSession", "resend", () => undefined),
  },
  {
    name: "leaves-the-close-to-the-gateway",
    quirk: taps((line, { clock }) => {
      let loggedOut = false;
      return {
        send: (message, damage) => ((loggedOut ||= message.kind === "logout"), line.send(message, damage)),
        close: (how) => void clock.after(loggedOut ? 3000 : 0, () => line.close(how)),
      };
    }),
  },
  {
    name: "logs-out-before-giving-up",
    quirk: overrides(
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
  {
    name: "starts-again-on-a-repeat",
    where: takesOrders,
    quirk: (parts) => {
      let last: bigint | undefined;
      return hangsUpOn(({ message }) => message.kind === "trade" && last === (last = message.ReportIndex))(parts);
    },
  },
];

export function variantsOf(protocol: Protocol, role: Role): Variant[] {
  const own = protocol.marketData ? marketDataVariants[role] : [];
  return [...either, ...(role === "gateway" ? gateway : oms), ...own].filter(({ where }) => where?.(protocol) ?? true);
}
