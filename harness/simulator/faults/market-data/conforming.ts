/** Freedoms that the documents leave to market-data peers. */
import { isTick, type Item } from "../../../protocols/szse/market-data-items.ts";
import { cites } from "../../../protocols/protocol.ts";
import type { Role } from "../../../wire/schema.ts";
import type { Variant } from "../conforming.ts";
import { publishes, rewrites, withholds } from "./mutations.ts";
import { overrideMethod, overrides, type Mutation } from "../mutations.ts";

/** The live session sends these in place of each run of messages. */
function onLive(change: (items: readonly Item[]) => readonly Item[]): Mutation {
  return overrideMethod("Publisher", "send", (right, items) => right(change(items)));
}

const gateway: readonly Variant[] = [
  {
    name: "loses-cancels-on-the-way",
    mutation: onLive((items) => items.filter(({ ExecType, MDStreamID }) => ExecType !== "4" || MDStreamID !== "011")),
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
    mutation: rewrites("Snapshot", ({ MDEntries }) => ({ MDEntries: MDEntries?.toReversed() })),
  },
  {
    name: "several-ticks-in-a-payload",
    mutation: onLive((items) => (items[0] && isTick(items[0]) ? [{ ...items[0], More: items.slice(1) }] : items)),
    where: (protocol) => cites(protocol, "marketdata.payload"),
  },
];

const client: readonly Variant[] = [
  { name: "asks-to-the-latest", mutation: rewrites("Resend", () => ({ ApplEndSeqNum: 0n })) },
  { name: "no-user-report", mutation: withholds("UserReport") },
  {
    name: "waits-before-asking",
    mutation: publishes("Resend", (request, link, { clock }) => clock.after(1000, () => link.send(request))),
  },
];

export const marketDataVariants: Readonly<Record<Role, readonly Variant[]>> = { gateway, oms: client };
