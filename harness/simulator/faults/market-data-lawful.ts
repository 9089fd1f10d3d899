/** Freedoms that the documents leave to market-data peers. */
import { isTick, type Item } from "../../protocols/szse/market-data-items.ts";
import { makes } from "../../protocols/protocol.ts";
import type { Role } from "../../wire/schema.ts";
import type { Variant } from "./lawful.ts";
import { publishes, rewrites, withholds } from "./market-data-quirks.ts";
import { bends, overrides, type Quirk } from "./quirks.ts";

/** The live session sends these in place of each run of messages. */
function onLive(change: (items: readonly Item[]) => readonly Item[]): Quirk {
  return bends("Publisher", "send", (right, items) => right(change(items)));
}

const gateway: readonly Variant[] = [
  {
    name: "loses-cancels-on-the-way",
    quirk: onLive((items) => items.filter(({ ExecType, MDStreamID }) => ExecType !== "4" || MDStreamID !== "011")),
  },
  { name: "repeats-live-ticks", quirk: onLive((items) => [...items, ...items.filter(isTick)]) },
  {
    name: "resends-seven-at-a-time",
    quirk: overrides(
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
    quirk: rewrites("Snapshot", ({ MDEntries }) => ({ MDEntries: MDEntries?.toReversed() })),
  },
  {
    name: "several-ticks-in-a-payload",
    quirk: onLive((items) => (items[0] && isTick(items[0]) ? [{ ...items[0], More: items.slice(1) }] : items)),
    where: (protocol) => makes(protocol, "marketdata.payload"),
  },
];

const client: readonly Variant[] = [
  { name: "asks-to-the-latest", quirk: rewrites("Resend", () => ({ ApplEndSeqNum: 0n })) },
  { name: "no-user-report", quirk: withholds("UserReport") },
  {
    name: "waits-before-asking",
    quirk: publishes("Resend", (request, line, { clock }) => clock.after(1000, () => line.send(request))),
  },
];

export const marketDataVariants: Readonly<Record<Role, readonly Variant[]>> = { gateway, oms: client };
