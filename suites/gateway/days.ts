/** Generated days, judged by the model of a gateway's day (docs/days.md). */
import { businessDays } from "../../harness/scenario/gateway/days/businesses.ts";
import { matchingDays, recoveryDays, requestDays } from "../../harness/scenario/gateway/days/plans.ts";
import { heavy, must, type Topic } from "./declare.ts";

export const days: Topic = [
  heavy(
    must("recovery.random-sequences", "recovery.keep", async ({ playDays }) => {
      const { player } = await playDays(recoveryDays);
      await player.close();
    }),
  ),

  heavy(
    must("orders.days.requests", "day.complete", async ({ playDays }) => {
      await playDays(requestDays);
    }),
  ),

  heavy(
    must("recovery.days.businesses", "business.recovery", async ({ playDays }) => {
      const { player } = await playDays(businessDays);
      player.needsAnyTaken();
    }),
  ),

  heavy(
    must("orders.days.matching", "trade.priority", async ({ market, playDays }) => {
      market.needs("crossingOrdersFill");
      await playDays(matchingDays);
    }),
  ),
];
