import { OmsDay } from "../../harness/scenario/oms/days/day.ts";
import { playManyFills } from "../../harness/scenario/oms/days/many-fills.ts";
import { playLongStream, playManyOrders } from "../../harness/scenario/oms/days/volume.ts";
import { heavy, must, type Topic } from "./declare.ts";

/** Eight PBUs in nine partitions are more streams than a table of 64 holds, or one answer to a sync. */
const SUBSCRIBED = ["23451", "23452", "23453", "23454", "23455", "23456", "23457"];
const PARTITIONS = ["331", "332", "333", "334", "335", "336", "337", "338"];

export const volume: Topic = [
  must("reports.volume.many-streams", "subscription.sync", async ({ oms, exchange }) => {
    const info = exchange.info(PARTITIONS.slice(exchange.info().Sets.length - 1), SUBSCRIBED);
    const session = await oms.accept();
    await session.confirm({ info }).expectSync();
  }),

  must("orders.volume.many-fills", "order.follow", async (context) => {
    await context.oms.needsViews();
    await playManyFills(await OmsDay.open(context));
  }),

  heavy(
    must("reports.volume.long-stream", "stream.long", async (context) => {
      await playLongStream(await OmsDay.open(context));
      await context.oms.needsViews();
    }),
  ),

  heavy(
    must("orders.volume.many-orders", "order.follow", async (context) => {
      await context.oms.needsViews();
      await playManyOrders(await OmsDay.open(context));
    }),
  ),
];
