/** Faults that a gateway and an OMS can both have. */
import { takesOrders } from "../../protocols/protocol.ts";
import type { Role } from "../../wire/schema.ts";
import {
  alters,
  believes,
  damages,
  fault,
  ignores,
  omits,
  only,
  onSockets,
  sends,
  taps,
  type Faults,
} from "./quirks.ts";

export function eitherSide(role: Role): Faults {
  // What each session sends unasked: in market data, its own messages.
  const routine = [role === "gateway" ? "platformState" : "sync", "other"] as const;
  return [
    fault("wrong-checksum", "frame.checksum", damages(routine, { checksum: (right) => right ^ 1 })),
    fault("short-body", "frame.layout", damages(routine, { shorten: 1 })),
    fault(
      "oversize-frame",
      "frame.size",
      sends(routine, (message, line, { protocol }) => line.send(message, { extend: protocol.codec.maxFrame })),
    ),
    fault(
      "other-sides-message",
      "frame.type",
      sends(routine, (message, line, { protocol }) => {
        line.send(message);
        line.send(
          role === "gateway"
            ? { kind: "cancel", BizID: protocol.trading.businesses[0]!.id, BizPbu: "1", ClOrdID: "1", OrigClOrdID: "1" }
            : { kind: "platformState", State: "Open" },
        );
      }),
    ),
    fault("unasked-extension", "frame.no-extension", damages(routine, { extend: 8 })),
    only(
      takesOrders,
      fault(
        "unknown-message",
        "layout.unconfirmed",
        sends(routine, (message, line) => {
          line.send(message);
          line.send({ kind: "heartbeat" }, { msgType: "9876" });
        }),
      ),
    ),
    fault(
      "answers-logout-with-zero",
      "logout.status",
      believes("codes", () => ({ logoutComplete: 0 })),
    ),
    fault(
      "repeats-sequence-number",
      "frame.sequence",
      alters(routine, () => ({ MsgSeqNum: 1n })),
    ),
    fault("nul-padding", "field.text", damages("logon", { raw: { SenderCompID: "NUL\0\0\0" } })),
    fault(
      "punctuation-in-id",
      "field.characters",
      alters("logon", () => ({ SenderCompID: "A_B" })),
      alters(["order", "accepted"], () => ({ Account: "A_B" })),
    ),

    fault(
      "wants-whole-frames",
      "link.byte-stream",
      onSockets((socket) => ({
        listen: (listener) =>
          socket.listen({ ...listener, data: (bytes) => void (bytes.length > 8 && listener.data(bytes)) }),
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
      sends("heartbeat", (beat, line, { clock }) => clock.after(3000, () => line.send(beat))),
    ),
    fault(
      "times-out-early",
      "heartbeat.patience",
      believes("session", () => ({ silentIntervals: 1.2 })),
    ),
    fault(
      "never-times-out",
      "heartbeat.timeout",
      believes("session", () => ({ silentIntervals: 1000 })),
    ),
    fault(
      "counts-only-heartbeats",
      "heartbeat.any-message",
      taps((line, { clock, protocol }) => {
        const { silentIntervals, heartbeatSeconds } = protocol.session;
        let cancel: (() => void) | undefined;
        return {
          hear(frame, listener) {
            const { kind, HeartBtInt } = frame.message;
            if (kind === "heartbeat") cancel?.();
            if (kind === "logon" && HeartBtInt === heartbeatSeconds.min) {
              cancel = clock.after(silentIntervals * HeartBtInt * 1000, () => line.close());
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
      sends("logout", (logout, line) => {
        line.send(logout);
        line.send({ kind: "heartbeat" });
      }),
    ),
  ];
}
