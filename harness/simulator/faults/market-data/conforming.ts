/** Freedoms that the documents leave to market-data peers. */
import { EXEC, isTick, runsOfOneKind, STATUS } from "../../../protocols/szse-md/messages.ts";
import { streamsById } from "../../../protocols/szse-md/streams.ts";
import { cites } from "../../../protocols/protocol.ts";
import type { Role } from "../../../wire/schema.ts";
import { altersOutbound, omits, overrideMethod, overrides, sends, type Variant } from "../mutations.ts";
import { answers, packsTicks, onLive } from "./mutations.ts";

/** Every fifth order, live or resent, is of a type that no edition has. */
const laterType = sends("tickOrder", (order, link) =>
  link.send(order, order.ApplSeqNum % 5n === 0n ? { msgType: "399992" } : undefined),
);

const gateway: readonly Variant[] = [
  {
    name: "loses-cancels-on-the-way",
    mutation: onLive((items) =>
      items.filter((item) => item.kind !== "tickTrade" || item.ExecType !== EXEC.cancel || item.MDStreamID !== "011"),
    ),
  },
  { name: "repeats-live-ticks", mutation: onLive((items) => [...items, ...items.filter(isTick)]) },
  {
    name: "resends-seven-at-a-time",
    mutation: overrides(
      "Archive",
      (Base) =>
        class extends Base {
          protected override get mostTicks(): bigint {
            return super.mostTicks < 7n ? super.mostTicks : 7n;
          }
        },
    ),
  },
  {
    name: "entries-in-any-order",
    mutation: altersOutbound("snapshot", ({ MDEntries }) => ({ MDEntries: MDEntries.toReversed() })),
  },
  {
    name: "several-ticks-in-a-payload",
    mutation: packsTicks(runsOfOneKind, 1),
    where: (protocol) => cites(protocol, "marketdata.payload"),
  },
  {
    name: "ticks-in-mode-two",
    mutation: packsTicks((ticks) => [ticks], 2),
    where: (protocol) => cites(protocol, "tick.mode-two"),
  },
  { name: "ticks-of-a-later-type", mutation: laterType },
  {
    name: "refuses-bad-request-by-status",
    mutation: answers((answer, request) =>
      answer.map((item) => (item.kind === "businessReject" ? { ...request, ResendStatus: STATUS.unavailable } : item)),
    ),
  },
];

const client: readonly Variant[] = [
  { name: "asks-to-the-latest", mutation: altersOutbound("resend", () => ({ ApplEndSeqNum: 0n })) },
  {
    name: "counts-no-new-streams",
    mutation: overrideMethod("Receiver", "take", (right, tick) => {
      if (tick.kind !== "tickPlaceholder" && streamsById.has(tick.MDStreamID)) right();
    }),
  },
  { name: "no-user-report", mutation: omits("userReport") },
  {
    name: "waits-before-asking",
    mutation: sends("resend", (request, link, { clock }) => clock.after(1000, () => link.send(request))),
  },
];

export const marketDataVariants: Readonly<Record<Role, readonly Variant[]>> = { gateway, oms: client };
