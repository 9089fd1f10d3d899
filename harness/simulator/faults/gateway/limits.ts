/** A gateway's faults that show only at the edges of a session, or on values that are seldom sent. */
import { BUY, streamKey } from "../../../protocols/message.ts";
import { businessOf, cites, takesOrders } from "../../../protocols/protocol.ts";
import { altersInbound, altersOutbound, damages, fault, ignores, intercepts, neverCloses } from "../mutations.ts";
import { only, onSockets, overrideMethod, sends, type Faults } from "../mutations.ts";
import { passes, takesAnything } from "./orders.ts";

/** 正常退出 in GBK, padded to the width of a Text. */
const CHINESE = Buffer.from("d5fdb3a3cdcbb3f6".padEnd(128, "20"), "hex");

const sessions: Faults = [
  fault(
    "times-out-after-ten-seconds",
    "heartbeat.patience",
    intercepts((link, { clock }) => {
      let cancel: (() => void) | undefined;
      return {
        receive(frame, listener) {
          cancel?.();
          cancel = clock.after(10_000, () => link.close());
          listener.frame(frame);
        },
      };
    }),
  ),
  fault(
    "input-restarts-send-timer",
    "heartbeat.send",
    intercepts((link, { clock }) => {
      let heard = 0;
      return {
        receive(frame, listener) {
          heard = clock.now();
          listener.frame(frame);
        },
        send(message, damage) {
          if (message.kind !== "heartbeat" || clock.now() - heard > 4000) link.send(message, damage);
        },
      };
    }),
  ),
  fault("waits-for-answer-to-logout", "session.back-end-lost", neverCloses),
  fault(
    "takes-orders-after-logout",
    "logout.final",
    overrideMethod("GatewaySession", "throwOut", function (_, cause) {
      this.logOut(cause);
    }),
    overrideMethod("GatewaySession", "receive", function (right, { message }) {
      if (this.state !== "loggingOut" || message.kind !== "order") return right();
      this.gateway.submit(message, [], this.gateway.pbu, () => undefined);
    }),
  ),
  fault("never-frees-the-session", "logon.again", (parts) => {
    let taken = false;
    return overrideMethod("GatewaySession", "refusalOf", (right) => {
      const refusal = taken ? "alreadyLoggedOn" : right();
      taken ||= refusal === undefined;
      return refusal;
    })(parts);
  }),
  fault(
    "one-kilobyte-frames",
    "frame.refuse-oversize",
    overrideMethod("GatewaySession", "faultIn", (right, { bytes }) => (bytes.length > 1024 ? "oversize" : right())),
  ),
  fault(
    "drops-what-will-not-fit",
    "link.intact",
    onSockets((socket) => ({
      write(bytes) {
        if (socket.backlog < 48 * 1024) socket.write(bytes);
      },
    })),
  ),
  fault(
    "answers-one-sync-only",
    "sync.reply",
    intercepts(() => {
      const synced = new Set<string>();
      return {
        receive(frame, listener) {
          const keys = frame.message.kind === "sync" ? frame.message.Groups.map(streamKey) : [];
          if (!keys.some((key) => synced.has(key))) listener.frame(frame);
          for (const key of keys) synced.add(key);
        },
      };
    }),
  ),
  only(
    ({ streams }) => streams.groupsPerSync > 1,
    fault(
      "answers-one-frame-of-streams",
      "sync.reply",
      altersInbound("sync", ({ Groups }, { protocol }) => ({
        Groups: Groups.slice(0, protocol.streams.groupsPerSync),
      })),
    ),
  ),
  fault(
    "ends-empty-streams-at-once",
    "end.at-close",
    sends("syncReply", (reply, link) => {
      link.send(reply);
      for (const { Pbu, SetID } of reply.Groups) link.send({ kind: "endOfStream", Pbu, SetID, EndReportIndex: 1n });
    }),
  ),
  only(takesOrders, fault("chinese-logout-text", "logout.text", damages("logout", { raw: { Text: CHINESE } }))),
];

const orders: Faults = [
  fault("no-protection-on-sells", "market.protection", (parts) => ({
    ...parts,
    match: (book, order, type) =>
      parts.match(book, type.price === "limit" || order.Side === BUY ? order : { ...order, Price: 0n }, type),
  })),
  only(
    ({ trading }) => trading.businesses.some(({ trades }) => trades === "confirmed"),
    fault(
      "cancels-confirmed-orders",
      "cancel.unsupported",
      sends("cancelRejected", (reject, link, { protocol }) => {
        const confirmed = businessOf(protocol, reject)?.trades === "confirmed";
        link.send(
          confirmed ? { ...reject, kind: "cancelled", OrdStatus: protocol.trading.ordStatus.cancelled } : reject,
        );
      }),
    ),
  ),
  fault(
    "loses-credit-tag-in-trade",
    "margin.tags",
    altersOutbound("trade", () => ({ CreditTag: "" })),
  ),
  only(
    (protocol) => cites(protocol, "order.clearing-firm"),
    fault(
      "loses-clearing-firm",
      "order.echo",
      altersOutbound("accepted", () => ({ ClearingFirm: "" })),
    ),
  ),
  only(
    ({ name, trading }) => name.startsWith("sse-") && Boolean(trading.orderDefaults.OwnerType),
    fault(
      "owner-is-always-individual",
      "order.echo",
      altersOutbound("trade", () => ({ OwnerType: 1 })),
    ),
  ),
  fault("takes-any-values", "order.refuse-values", takesAnything),
  fault(
    "every-query-fails",
    "query.reply",
    altersOutbound("queryReply", () => ({ OrdRejReason: 7 })),
  ),
  only(
    (protocol) => !cites(protocol, "duplicate.by-business"),
    fault("duplicates-within-one-business", "duplicate.refuse", (parts) =>
      passes("duplicate", ({ BizID }) => BizID !== parts.protocol.trading.businesses[0]?.id)(parts),
    ),
  ),
  fault(
    "ignores-one-sided-quotes",
    "quote.trade",
    ignores(({ message }) => message.kind === "order" && message.BidSize === 0n),
  ),
  fault(
    "withdraws-a-quote-twice",
    "quote.cancel-side",
    altersOutbound("cancelRejected", ({ Orders }) => ({ Orders: Orders?.map((side) => ({ ...side, LeavesQty: 1n })) })),
  ),
];

export const gatewayLimits: Faults = [...sessions, ...orders];
