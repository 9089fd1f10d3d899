import { takesOrders, type Protocol } from "../../protocols/protocol.ts";
import { forService } from "../../protocols/service.ts";
import { requirementsOf } from "../../rules/requirements.ts";
import type { Role } from "../../wire/schema.ts";
import { gatewayBusinesses, omsBusinesses } from "./businesses.ts";
import { eitherSide, unknownMessage } from "./either.ts";
import { gatewayFields, omsFields } from "./fields.ts";
import { gatewayDays } from "./gateway/days.ts";
import { gatewayLimits } from "./gateway/limits.ts";
import { gatewayOrders } from "./gateway/orders.ts";
import { gatewaySession } from "./gateway/session.ts";
import { gatewayStreams } from "./gateway/streams.ts";
import { gatewayTrades } from "./gateway/trades.ts";
import { marketDataFaults } from "./market-data/index.ts";
import { omsDayReading } from "./oms/day-reading.ts";
import { omsDayRecovery } from "./oms/day-recovery.ts";
import { omsDaySending } from "./oms/day-sending.ts";
import { omsOrders } from "./oms/orders.ts";
import { omsRecovery } from "./oms/recovery.ts";
import { omsSession } from "./oms/session.ts";
import type { Fault, Faults } from "./mutations.ts";
import { gatewayShenzhen, omsShenzhen } from "./shenzhen.ts";
import { gatewaySubtle, omsSubtle } from "./shenzhen-subtle.ts";
import { gatewayStep, omsStep } from "./step.ts";

const omsDays: Faults = [...omsDaySending, ...omsDayReading, ...omsDayRecovery];

const faults: Readonly<Record<Role, Faults>> = {
  gateway: [
    ...eitherSide("gateway"),
    ...gatewaySession,
    ...gatewayOrders,
    ...gatewayTrades,
    ...gatewayStreams,
    ...gatewayDays,
    ...gatewayStep,
    ...gatewayBusinesses,
    ...gatewayShenzhen,
    ...gatewaySubtle,
    ...gatewayFields,
    ...gatewayLimits,
  ],
  oms: [
    ...eitherSide("oms"),
    ...omsSession,
    ...omsOrders,
    ...omsRecovery,
    ...omsDays,
    ...omsStep,
    ...omsBusinesses,
    ...omsShenzhen,
    ...omsSubtle,
    ...omsFields,
  ],
};

/** The faults that break a requirement which this protocol makes of this role. */
export function faultsOf(protocol: Protocol, role: Role): Fault[] {
  const made = new Set(requirementsOf(protocol, role).map(({ id }) => id));
  const own = forService(protocol, { trading: () => [], marketData: marketDataFaults })(protocol, role);
  const shared = faults[role]
    .filter((entry) => takesOrders(protocol) || ![...omsRecovery, ...omsDays].includes(entry))
    .flatMap((entry) => (typeof entry === "function" ? entry(protocol) : entry))
    .filter(({ name }) => !own.some((standIn) => standIn.name === name));
  return [...shared, ...own].filter(({ breaks }) => made.has(breaks));
}

export interface OfferedFault extends Omit<Fault, "breaks"> {
  readonly breaks: Fault["breaks"] | "none";
}

/** What `simulate --fault` takes. A released name is kept even where the specification allows what it does. */
export function offeredFaultsOf(protocol: Protocol, role: Role): OfferedFault[] {
  const breaking = faultsOf(protocol, role);
  const kept = unknownMessage(role);
  const wasOffered = takesOrders(protocol) && requirementsOf(protocol, role).some(({ id }) => id === kept.breaks);
  if (!wasOffered || breaking.some(({ name }) => name === kept.name)) return breaking;
  return [...breaking, { ...kept, breaks: "none" }];
}
