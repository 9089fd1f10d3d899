/** Faults in how an OMS books its reports, which only a second report or an overlap brings out. */
import { isReport } from "../../../protocols/message.ts";
import { orderTypeOf, type Protocol } from "../../../protocols/protocol.ts";
import { Framer } from "../../../wire/framer.ts";
import { all, altersInbound, fault, ignores, intercepts, only, onSockets } from "../mutations.ts";
import { overrideMethod, type Faults, type Mutation } from "../mutations.ts";

const lapsesOnEntry = ({ trading }: Protocol): boolean =>
  !trading.reportsAutoCancel && trading.orderTypes.some(({ remainder }) => remainder === "cancelled");

const NO_TERMS = { SecurityID: "", Account: "", Side: "", Price: 0n, OrderQty: 0n };

const dropsEqualFill: Mutation = (parts) => {
  const seen = new Set<string>();
  return overrideMethod("OrderTable", "update", (right, answer) => {
    const key = `${answer.ClOrdID} ${answer.LastPx} ${answer.LastQty}`;
    if (answer.kind !== "trade" || !seen.has(key)) right();
    seen.add(key);
  })(parts);
};

const dropsTradeWhileCancelling: Mutation = overrideMethod("OrderTable", "update", function (right, answer) {
  const cancelling = [...this.rows.values()].some(
    ({ request, status }) =>
      request.kind === "cancel" && status === "pending" && request.OrigClOrdID === answer.ClOrdID,
  );
  if (answer.kind !== "trade" || !cancelling) right();
});

/** Takes its place in the stream, and books nothing. */
export function skipsReports(when: (state: { closed: boolean; loggingOut: boolean }) => boolean): Mutation {
  return (parts) => {
    const state = { closed: false, loggingOut: false };
    const watches = intercepts((link) => {
      state.loggingOut = false;
      return {
        send(message, damage) {
          state.loggingOut ||= message.kind === "logout";
          link.send(message, damage);
        },
        receive(frame, listener) {
          if (frame.message.kind === "platformState") state.closed = frame.message.State === "Close";
          listener.frame(frame);
        },
      };
    });
    const skips = overrideMethod("OrderTable", "update", (right) => {
      if (!when(state)) right();
    });
    return all(watches, skips)(parts);
  };
}

/** It takes the first read of a frame's last bytes for the whole of them. */
const readsChecksumEarly: Mutation = onSockets((socket, { protocol }) => ({
  listen(listener) {
    const framer = new Framer(protocol.codec);
    const data = (bytes: Buffer): void => {
      Array.from(framer.push(bytes));
      const length = protocol.codec.measure(framer.rest, 0);
      const missing = typeof length === "number" ? length - framer.rest.length : 0;
      listener.data(
        missing > 0 && missing < 4 && bytes.length > 4 ? Buffer.concat([bytes, Buffer.alloc(missing)]) : bytes,
      );
    };
    socket.listen({ ...listener, data });
  },
}));

export const omsDayReading: Faults = [
  fault("reads-the-checksum-early", "link.byte-stream", readsChecksumEarly),
  only(
    ({ trading }) => trading.businesses.some(({ name }) => name === "margin-inquiry"),
    fault(
      "leaves-queries-pending",
      "order.outcome",
      overrideMethod("OmsSession", "submit", function (right, request) {
        if (request.kind === "query") this.oms.orderTable.record({ ...request, ...NO_TERMS, kind: "order" });
        right();
      }),
    ),
  ),
  fault(
    "rejected-cancel-reopens-the-order",
    "order.follow",
    overrideMethod("OrderTable", "update", function (right, answer) {
      right();
      if (answer.kind !== "cancelRejected") return;
      const order = [...this.rows.values()].find(({ request }) => request.ClOrdID === answer.OrigClOrdID);
      if (order?.status === "cancelled") order.status = "open";
    }),
  ),
  fault("keeps-255-fills-an-order", "order.follow", (parts) => {
    const fills = new Map<string, number>();
    return overrideMethod("OrderTable", "update", (right, { kind, ClOrdID }) => {
      const count = (fills.get(ClOrdID) ?? 0) + Number(kind === "trade");
      fills.set(ClOrdID, count);
      if (count <= 255) right();
    })(parts);
  }),
  fault(
    "knows-only-its-own-cancels",
    "cancel.succeeds",
    overrideMethod("OrderTable", "update", function (right, { ClOrdID }) {
      if ([...this.rows.values()].some(({ request }) => request.ClOrdID === ClOrdID)) right();
    }),
  ),
  fault("drops-an-equal-fill", "order.follow", dropsEqualFill),
  fault("drops-a-trade-that-crosses-a-cancel", "order.follow", dropsTradeWhileCancelling),
  fault(
    "refused-cancel-kills-the-order",
    "order.follow",
    overrideMethod("OrderTable", "update", function (right, answer) {
      const rows = [...this.rows.values()];
      const cancel = rows.find(({ request }) => request.ClOrdID === answer.ClOrdID)?.request;
      const order = cancel?.kind === "cancel" && rows.find(({ request }) => request.ClOrdID === cancel.OrigClOrdID);
      if (order && answer.kind === "orderReject") order.status = "rejected";
      right();
    }),
  ),
  fault(
    "knows-orders-by-id-alone",
    "order.follow",
    altersInbound(["accepted", "trade"], (_, { profile }) => ({ BizPbu: profile.pbu })),
  ),
  only(
    lapsesOnEntry,
    fault(
      "ignores-what-is-cancelled-on-entry",
      "order.follow",
      altersInbound(
        "accepted",
        (report, { protocol }) => orderTypeOf(protocol, report)?.remainder === "cancelled" && { CxlQty: 0n },
      ),
    ),
  ),
  fault(
    "loses-reports-past-65535",
    "stream.long",
    ignores(({ message }) => isReport(message) && message.ReportIndex > 65_535n),
  ),
  fault(
    "books-nothing-after-the-close",
    "end.read",
    skipsReports(({ closed }) => closed),
  ),
];
