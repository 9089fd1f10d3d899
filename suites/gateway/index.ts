import { forService } from "../../harness/protocols/service.ts";
import { suiteOf, type Suite } from "../../harness/scenario/case.ts";
import { publisherContext } from "../../harness/scenario/market-data/publisher-under-test.ts";
import { gatewayContext } from "../../harness/scenario/gateway/under-test.ts";
import { cancels } from "./cancels.ts";
import { days } from "./days.ts";
import { duplicates } from "./duplicates.ts";
import { fields } from "./fields.ts";
import { frames } from "./frames.ts";
import { heartbeats } from "./heartbeats.ts";
import { logon } from "./logon.ts";
import { logouts } from "./logout.ts";
import { marketDataResend } from "./market-data-resend.ts";
import { marketData } from "./market-data.ts";
import { marketOrders } from "./market-orders.ts";
import { newOptions } from "./new-options.ts";
import { newSystem } from "./new-system.ts";
import { options } from "./options.ts";
import { orders } from "./orders.ts";
import { platform } from "./platform.ts";
import { negotiations } from "./negotiations.ts";
import { platforms } from "./platforms.ts";
import { quotes } from "./quotes.ts";
import { sessionEnds } from "./session-ends.ts";
import { shenzhen } from "./shenzhen.ts";
import { step } from "./step.ts";
import { streams } from "./streams.ts";
import { sync } from "./sync.ts";
import { tradeCapture } from "./trade-capture.ts";
import { trades } from "./trades.ts";
import { volume } from "./volume.ts";

/** The slowest topics come first, so that their waits overlap the rest. */
const trading = suiteOf("gateway", gatewayContext, {
  logon,
  heartbeats,
  volume,
  days,
  logout: logouts,
  "session-ends": sessionEnds,
  frames,
  step,
  orders,
  fields,
  "new-options": newOptions,
  "new-system": newSystem,
  trades,
  "market-orders": marketOrders,
  options,
  quotes,
  shenzhen,
  "trade-capture": tradeCapture,
  negotiations,
  platforms,
  cancels,
  duplicates,
  sync,
  streams,
  platform,
});

const marketDataSuite = suiteOf("gateway", publisherContext, {
  logon,
  "market-data": marketData,
  heartbeats,
  logout: logouts,
  frames,
  step,
  "market-data-resend": marketDataResend,
});

export const suite: Suite = (protocol) => forService(protocol, { trading, marketData: marketDataSuite })(protocol);
