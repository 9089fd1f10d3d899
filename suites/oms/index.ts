import { suiteOf } from "../../harness/scenario/case.ts";
import { omsContext } from "../../harness/scenario/oms/under-test.ts";
import { businesses } from "./businesses.ts";
import { days } from "./days.ts";
import { forMarketData, forTrading } from "./only.ts";
import { frames } from "./frames.ts";
import { heartbeats } from "./heartbeats.ts";
import { logon } from "./logon.ts";
import { marketDataGaps } from "./market-data-gaps.ts";
import { marketData } from "./market-data.ts";
import { newOptions } from "./new-options.ts";
import { newSystem } from "./new-system.ts";
import { orders } from "./orders.ts";
import { platforms } from "./platforms.ts";
import { recovery } from "./recovery.ts";
import { sequences } from "./sequences.ts";
import { step } from "./step.ts";
import { sync } from "./sync.ts";
import { volume } from "./volume.ts";

/** The slowest topics come first, so that their waits overlap the rest. */
export const suite = suiteOf("oms", omsContext, {
  logon,
  heartbeats,
  sync,
  volume,
  days: [forTrading(days)],
  recovery: [forTrading(recovery)],
  sequences,
  frames,
  step,
  orders,
  "new-options": newOptions,
  "new-system": newSystem,
  businesses,
  platforms,
  "market-data": [forMarketData(marketData)],
  "market-data-gaps": marketDataGaps,
});
