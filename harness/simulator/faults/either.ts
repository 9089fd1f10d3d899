/** Faults that a gateway and an OMS can both have. */
import { hasPartitions } from "../../protocols/profile.ts";
import { fieldsOf } from "../../protocols/message.ts";
import { takesOrders } from "../../protocols/protocol.ts";
import { opposite, type Role } from "../../wire/schema.ts";
import { ITEMS } from "./market-data/mutations.ts";
import {
  altersOutbound,
  withProtocolData,
  damages,
  fault,
  ignores,
  omits,
  only,
  onSockets,
  sends,
  intercepts,
  type Fault,
  type Faults,
} from "./mutations.ts";

/** What each session sends unasked: in market data, its own messages. */
function routineOf(role: Role): readonly ("platformState" | "sync" | (typeof ITEMS)[number])[] {
  return [role === "gateway" ? "platformState" : "sync", ...ITEMS];
}

export function unknownMessage(role: Role): Fault {
  return fault(
    "unknown-message",
    "layout.unconfirmed",
    sends(routineOf(role), (message, link) => {
      link.send(message);
      link.send({ kind: "heartbeat" }, { msgType: "9876" });
    }),
  );
}

export function eitherSide(role: Role): Faults {
  const routine = routineOf(role);
  return [
    fault("wrong-checksum", "frame.checksum", damages(routine, { checksum: (right) => right ^ 1 })),
    (protocol) => {
      // The layout of a sync without partitions is unconfirmed, and so draws only a warning.
      const inOrders = role === "oms" && takesOrders(protocol) && !hasPartitions(protocol);
      return [fault("short-body", "frame.layout", damages(inOrders ? "order" : routine, { shorten: 1 }))];
    },
    fault(
      "oversize-frame",
      "frame.size",
      sends(routine, (message, link, { protocol }) => link.send(message, { extend: protocol.codec.maxFrame })),
    ),
    fault(
      "other-sides-message",
      "frame.type",
      sends(routine, (message, link, { protocol }) => {
        link.send(message);
        link.send(
          role === "gateway"
            ? { kind: "cancel", BizID: protocol.trading.businesses[0]!.id, BizPbu: "1", ClOrdID: "1", OrigClOrdID: "1" }
            : { kind: "platformState", State: "Open" },
        );
      }),
    ),
    fault("unasked-extension", "frame.no-extension", damages(routine, { extend: 8 })),
    only(
      (protocol) => takesOrders(protocol) && !protocol.ignoresExtensions.types.includes(opposite(role)),
      unknownMessage(role),
    ),
    fault(
      "answers-logout-with-zero",
      "logout.status",
      withProtocolData("codes", () => ({ logoutComplete: 0 })),
    ),
    fault(
      "repeats-sequence-number",
      "frame.sequence",
      altersOutbound(routine, () => ({ MsgSeqNum: 1n })),
    ),
    fault("nul-padding", "field.text", damages("logon", { raw: { SenderCompID: "NUL\0\0\0" } })),
    fault(
      "punctuation-in-id",
      "field.characters",
      altersOutbound("logon", () => ({ SenderCompID: "A_B" })),
      altersOutbound(["order", "accepted"], () => ({ Account: "A_B" })),
    ),

    fault(
      "wants-whole-frames",
      "link.byte-stream",
      onSockets((socket) => ({
        listen: (listener) =>
          socket.listen({
            ...listener,
            data: (bytes) => {
              if (bytes.length > 8) listener.data(bytes);
            },
          }),
      })),
    ),
    fault(
      "small-read-buffer",
      "link.byte-stream",
      onSockets((socket) => ({
        listen: (listener) => socket.listen({ ...listener, data: (bytes) => listener.data(bytes.subarray(0, 2048)) }),
      })),
    ),

    fault("no-heartbeats", "heartbeat.send", omits("heartbeat")),
    fault(
      "late-heartbeats",
      "heartbeat.send",
      sends("heartbeat", (beat, link, { clock }) => clock.after(3000, () => link.send(beat))),
    ),
    fault(
      "times-out-early",
      "heartbeat.patience",
      withProtocolData("session", () => ({ silentIntervals: 1.2 })),
    ),
    fault(
      "never-times-out",
      "heartbeat.timeout",
      withProtocolData("session", () => ({ silentIntervals: 1000 })),
    ),
    fault(
      "counts-only-heartbeats",
      "heartbeat.any-message",
      intercepts((link, { clock, protocol }) => {
        const { silentIntervals, heartbeatSeconds } = protocol.session;
        let cancel: (() => void) | undefined;
        return {
          receive(frame, listener) {
            const { kind, HeartBtInt } = fieldsOf(frame.message);
            if (kind === "heartbeat") cancel?.();
            if (kind === "logon" && HeartBtInt === heartbeatSeconds.min) {
              cancel = clock.after(silentIntervals * HeartBtInt * 1000, () => link.close());
            }
            listener.frame(frame);
          },
        };
      }),
    ),

    fault(
      "ignores-logout",
      "logout.answer",
      ignores(({ message }) => message.kind === "logout"),
    ),
    fault(
      "speaks-after-logout",
      "logout.silence",
      sends("logout", (logout, link) => {
        link.send(logout);
        link.send({ kind: "heartbeat" });
      }),
    ),
  ];
}
