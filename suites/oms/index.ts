import { forService } from "../../harness/protocols/service.ts";
import { suiteOf, type Suite } from "../../harness/scenario/case.ts";
import { receiverContext } from "../../harness/scenario/market-data/receiver-under-test.ts";
import { omsContext } from "../../harness/scenario/oms/under-test.ts";
import { businesses } from "./businesses.ts";
import { days } from "./days.ts";
import { frames } from "./frames.ts";
import { heartbeats } from "./heartbeats.ts";
import { logon } from "./logon.ts";
import { marketDataGaps } from "./market-data-gaps.ts";
import { marketData } from "./market-data.ts";
import { newOptions } from "./new-options.ts";
import { newSystem } from "./new-system.ts";
import { orders } from "./orders.ts";
import { outages } from "./outages.ts";
import { platforms } from "./platforms.ts";
import { recovery } from "./recovery.ts";
import { scheduled } from "./schedule.ts";
import { sequences } from "./sequences.ts";
import { step } from "./step.ts";
import { sync } from "./sync.ts";
import { volume } from "./volume.ts";

const trading = suiteOf("oms", omsContext, {
  logon,
  heartbeats,
  sync,
  volume,
  days,
  recovery,
  outages,
  sequences,
  frames,
  step,
  orders,
  "new-options": newOptions,
  "new-system": newSystem,
  businesses,
  platforms,
});

const marketDataSuite = suiteOf("oms", receiverContext, {
  logon,
  heartbeats,
  "market-data": marketData,
  "market-data-gaps": marketDataGaps,
  frames,
  step,
});

export const suite: Suite = (protocol) =>
  scheduled(forService(protocol, { trading, marketData: marketDataSuite })(protocol));
