import { suiteOf } from "../../harness/scenario/case.ts";
import { gatewayContext } from "../../harness/scenario/gateway/under-test.ts";
import { cancels } from "./cancels.ts";
import { duplicates } from "./duplicates.ts";
import { frames } from "./frames.ts";
import { heartbeats } from "./heartbeats.ts";
import { logon } from "./logon.ts";
import { logouts } from "./logout.ts";
import { marketOrders } from "./market-orders.ts";
import { orders } from "./orders.ts";
import { platform } from "./platform.ts";
import { streams } from "./streams.ts";
import { sync } from "./sync.ts";
import { trades } from "./trades.ts";

/** The slowest topics come first, so that their waits overlap the rest. */
export const suite = suiteOf("gateway", gatewayContext, {
  logon,
  heartbeats,
  logout: logouts,
  frames,
  orders,
  trades,
  "market-orders": marketOrders,
  cancels,
  duplicates,
  sync,
  streams,
  platform,
});
