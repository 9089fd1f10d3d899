import { Scope } from "../../harness/scenario/gateway/days/scope.ts";
import { LongDay } from "../../harness/scenario/gateway/days/volume.ts";
import { heavy, must, NotRun, type Topic } from "./declare.ts";

export const volume: Topic = [
  heavy(
    must("orders.volume.long-day", "day.volume", async ({ gateway }) => {
      const day = new LongDay(await Scope.open(gateway.runtime));
      const shortfall = await day.trade();
      await day.goBack();
      // No document sets a speed, so a slow gateway is neither failed nor said to have shown it.
      if (shortfall) throw new NotRun(shortfall);
    }),
  ),
];
