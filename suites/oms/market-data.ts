/** What a market-data client reads, and what it skips. */
import { ENTRY, type Item, type Snapshot, type SnapshotEntry } from "../../harness/protocols/szse/market-data-items.ts";
import type { OmsContext } from "../../harness/scenario/oms/under-test.ts";
import type { Fields } from "../../harness/wire/schema.ts";
import { must, QUIET_MS, type Topic } from "./declare.ts";

/** A snapshot with these entries in front, and its last price, which no earlier case has shown the client. */
function snapshotAfter(
  { receiver }: OmsContext,
  front: readonly SnapshotEntry[],
): { snapshot: Snapshot; price: bigint } {
  const dealt = receiver.newChannel();
  const [empty] = receiver.sample("auction-snapshots", dealt) as [Snapshot];
  const price = BigInt(dealt.channel.ChannelNo) * 10_000n;
  const prices = [
    { MDEntryType: ENTRY.high, MDEntryPx: price + 20_000n },
    { MDEntryType: ENTRY.last, MDEntryPx: price },
    { MDEntryType: ENTRY.low, MDEntryPx: price - 20_000n },
  ];
  return { snapshot: { ...empty, MDEntries: [...front, ...prices] }, price };
}

const UNKNOWN_ENTRY = { MDEntryType: "zq", MDEntryPx: -1n, MDEntrySize: 100n, Orders: [{ OrderQty: 100n }] };

export const marketData: Topic = [
  must("marketdata.feeds.every-message", "marketdata.read", async ({ oms, receiver, protocol }) => {
    const session = await oms.logOn();
    const dealt = receiver.newChannel();
    const items = protocol.marketData!.feeds.flatMap(({ name }) => receiver.sample(name, dealt));
    session.sendTogether([...items, dealt.channel.heartbeat()]);
    await session.expectToStay(QUIET_MS);
    await session.logOut();
  }),

  must("marketdata.snapshot.last-price", "snapshot.read", async (context) => {
    const { oms, receiver } = context;
    await receiver.needsView("auction-snapshots");
    const session = await oms.logOn();
    const { snapshot, price } = snapshotAfter(context, []);
    session.send(snapshot);
    await receiver.expectLastPrice(snapshot.SecurityID, price);
  }),

  must("marketdata.unknown.entry-and-switch", "marketdata.unknown-entries", async (context) => {
    const { oms, receiver } = context;
    const session = await oms.logOn();
    const [status] = receiver.sample("security-status", receiver.newChannel()) as [Item];
    const Switches = [{ SecuritySwitchType: 999, SecuritySwitchStatus: "Y" }, ...(status["Switches"] as Fields[])];
    session.sendTogether([snapshotAfter(context, [UNKNOWN_ENTRY]).snapshot, { ...status, Switches }]);
    await session.expectToStay(QUIET_MS);
    await session.logOut();
  }),

  must("marketdata.unknown.entry-before-price", "marketdata.unknown-entries", async (context) => {
    const { oms, receiver } = context;
    await receiver.needsView("auction-snapshots");
    const session = await oms.logOn();
    const { snapshot, price } = snapshotAfter(context, [UNKNOWN_ENTRY]);
    session.send(snapshot);
    await receiver.expectLastPrice(snapshot.SecurityID, price);
  }),

  must("marketdata.unknown.type-among-ticks", "extension.types", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const session = await oms.logOn();
    const dealt = receiver.newChannel();
    session.inOneWrite(() => {
      session.send(dealt.next(1)[0]!);
      session.send({ kind: "heartbeat" }, { msgType: "399999", extend: 60 });
      for (const tick of dealt.next(3)) session.send(tick);
    });
    await session.expectToStay(QUIET_MS);
    await receiver.expectNoRequest(session, dealt);
  }),

  must("marketdata.unknown.longer-ticks", "extension.fields", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const session = await oms.logOn();
    const dealt = receiver.newChannel();
    for (const tick of dealt.next(6)) session.send(tick, { extend: 13 });
    session.send(dealt.channel.heartbeat());
    await session.expectToStay(QUIET_MS);
    await receiver.expectNoRequest(session, dealt);
  }),

  must("marketdata.payload.several-messages", "marketdata.payload", async ({ oms, receiver }) => {
    await receiver.needsResend();
    const session = await oms.logOn();
    const dealt = receiver.newChannel();
    // Two orders: the second leaves its channel, number and stream to the dictionary.
    const [first, ...More] = dealt.next(2);
    session.sendTogether([{ ...first!, More }, ...dealt.next(2)]);
    await receiver.expectNoRequest(session, dealt);
  }),
];
