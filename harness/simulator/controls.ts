/** The driver operations of the reference peers (docs/drivers.md). */
import { platformStates, type Order, type State } from "../protocols/message.ts";
import { orderWith, wireBytes } from "../protocols/requests.ts";
import { termsFromJson, termsToJson, type JsonTerms } from "../protocols/terms-json.ts";
import type { Gateway } from "./gateway/gateway.ts";
import type { Phase } from "./gateway/timetable.ts";
import type { PeerSetting } from "./setting.ts";
import type { Oms } from "./oms/oms.ts";
import type { Address } from "../link/network.ts";

export type Controls = Readonly<Record<string, (request: JsonTerms) => JsonTerms | void>>;

/** Answers one driver request, less its id. */
export function handleCommand(controls: Controls, request: JsonTerms): JsonTerms {
  const op = String(request["op"]);
  if (op === "hello") return { supports: Object.keys(controls) };
  try {
    if (!Object.hasOwn(controls, op)) throw new Error(`there is no operation ${JSON.stringify(op)}`);
    return controls[op]!(request) ?? {};
  } catch (error) {
    return { error: (error as Error).message };
  }
}

/** An order from a driver's terms. It is encoded once here, so that one which cannot be is an error for the driver. */
function orderFrom({ protocol, profile }: PeerSetting, json: unknown): Order {
  const order = orderWith(protocol, profile, termsFromJson(protocol, json as JsonTerms));
  wireBytes(protocol, order);
  return order;
}

export function gatewayControls(gateway: Gateway): Controls {
  const { parts } = gateway;
  const enter = (phase: Phase): void => {
    if (!platformStates.includes(phase.state)) throw new Error(`the states are ${platformStates.join(", ")}`);
    if (gateway.phase.state === "Close" && phase.state !== "Close") throw new Error("the day is closed");
    gateway.leaveTimetable();
    gateway.enter(phase);
  };
  return {
    setState: ({ state }) => enter({ state: state as State }),
    openCallAuction: () => enter({ state: "Open", call: true }),
    closeDay: () => enter({ state: "Close" }),
    restartGateway: () => gateway.restart(),
    nextDay() {
      gateway.leaveTimetable();
      gateway.nextDay();
    },
    setBusiness({ BizID, open }) {
      if (open === true) gateway.closedBusinesses.delete(String(BizID));
      else gateway.closedBusinesses.add(String(BizID));
    },
    setBackEnd: ({ up }) => gateway.setBackEnd(up === true),
    fill(request) {
      const { quantity, ...order } = termsFromJson(parts.protocol, request);
      if (!gateway.system.fill(order as Order, quantity as bigint)) throw new Error("no such order is resting");
    },
    placeElsewhere({ Pbu, order }) {
      gateway.submit(orderFrom(parts, order), [], String(Pbu), ({ OrdRejReason }) => {
        throw new Error(`the order was refused with ${OrdRejReason}`);
      });
    },
  };
}

export function omsControls(oms: Oms): Controls {
  return {
    place: ({ order }) => oms.place(orderFrom(oms.parts, order)),
    cancel({ ClOrdID }) {
      const request = oms.find(String(ClOrdID))?.request;
      if (request?.kind !== "order") throw new Error("there is no such order");
      oms.cancel(request);
    },
    view({ ClOrdID }) {
      const { status = "unknown", filled = 0n, amount } = oms.find(String(ClOrdID)) ?? {};
      return termsToJson(oms.parts.protocol, { status, filled, amount });
    },
    logOut: () => oms.logOut(),
    logOn: () => oms.logOn(),
  };
}

export interface Peer {
  readonly address: Address;
  readonly resendAddress?: Address;
  readonly controls: Controls;
  stop(): void;
}
