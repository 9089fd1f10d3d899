/** Cases that users write, for `certify --cases`. */
import type { UserCase } from "../scenario/user-case.ts";
import { gatewaySteps, omsSteps, type GatewaySteps, type OmsSteps } from "./steps.ts";

/** Its id in a run is `user.` and this name. The title says what must hold. */
export function omsCase(name: string, title: string, steps: (steps: OmsSteps) => unknown): UserCase {
  return { role: "oms", name, title, run: async (runtime) => await steps(omsSteps(runtime)) };
}

export function gatewayCase(name: string, title: string, steps: (steps: GatewaySteps) => unknown): UserCase {
  return { role: "gateway", name, title, run: async (runtime) => await steps(gatewaySteps(runtime)) };
}
