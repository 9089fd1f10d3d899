import { OmsDay } from "../../harness/scenario/oms/days/day.ts";
import { playLongStream, playManyOrders } from "../../harness/scenario/oms/days/volume.ts";
import { heavy, must, type Topic } from "./declare.ts";

export const volume: Topic = [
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
