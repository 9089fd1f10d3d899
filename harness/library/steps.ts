/** The steps that users may take. They are our own cases' steps, narrowed to those that we promise to keep. */
import type { Logon, State } from "../protocols/message.ts";
import type { Context } from "../scenario/context.ts";
import type { DriverClient } from "../scenario/driver-client.ts";
import type { Values } from "../scenario/expectations.ts";
import type { TradingSession } from "../scenario/gateway/trading-session.ts";
import { gatewayContext } from "../scenario/gateway/under-test.ts";
import type { Market } from "../scenario/market.ts";
import type { Exchange } from "../scenario/oms/exchange.ts";
import type { ServedSession } from "../scenario/oms/served-session.ts";
import { omsContext, type OmsUnderTest } from "../scenario/oms/under-test.ts";
import type { CaseRuntime } from "../scenario/runtime.ts";
import type { Session } from "../scenario/session.ts";
import { units } from "../wire/decimal.ts";

interface CommonSteps extends Pick<Context, "check" | "pause"> {
  readonly market: Pick<Market, "buy" | "sell" | "lots" | "price" | "amount" | "as">;
  readonly driver: Pick<DriverClient, "needs" | "call">;
  /** A decimal such as "10.05", as the protocol's messages hold a price. */
  readonly price: (text: string) => bigint;
  readonly quantity: (text: string) => bigint;
}

type SessionStep = "send" | "expect" | "expectNo" | "expectEnd" | "logOut" | "drop" | "fallSilent" | "splitWrites";

type SessionWithOms = Pick<Session, SessionStep> & Pick<ServedSession, "logon" | "expectSync">;
type SessionWithGateway = Pick<Session, SessionStep> &
  Pick<TradingSession, "order" | "cancelOf" | "place" | "cancel" | "streams" | "syncFrom" | "catchUp">;

/** A step that takes a session takes one of the narrowed ones. */
type InSession<Step, Narrowed> = Step extends (session: never, ...rest: infer Rest) => infer Result
  ? (session: Narrowed, ...rest: Rest) => Result
  : never;

/** For a test of an OMS, in which gatecert is the gateway. */
export interface OmsSteps extends CommonSteps {
  readonly oms: Pick<OmsUnderTest, "expectView"> & {
    /** The OMS's next session, once it has logged on and asked for its reports. */
    logOn(options?: { readonly HeartBtInt?: number; readonly state?: State }): Promise<SessionWithOms>;
  } & { readonly [Step in "place" | "cancel" | "restart"]: InSession<OmsUnderTest[Step], SessionWithOms> };
  readonly exchange: Pick<Exchange, "accept" | "reject" | "fill" | "cancel" | "rejectCancel" | "report">;
}

/** For a test of a gateway, in which gatecert is the OMS. */
export interface GatewaySteps extends CommonSteps {
  readonly gateway: {
    connect(): Promise<SessionWithGateway>;
    logon(changes?: Values<Logon>): Logon;
    logOn(changes?: Values<Logon>): Promise<SessionWithGateway>;
    logOnAndSync(changes?: Values<Logon>): Promise<SessionWithGateway>;
  };
}

export function omsSteps(runtime: CaseRuntime): OmsSteps {
  const context = omsContext(runtime);
  // The sessions that its steps are given are those that it gave out.
  const oms = context.oms as unknown as OmsSteps["oms"];
  return { ...commonSteps(context), oms, exchange: context.exchange };
}

export function gatewaySteps(runtime: CaseRuntime): GatewaySteps {
  const context = gatewayContext(runtime);
  return { ...commonSteps(context), gateway: context.gateway };
}

function commonSteps({ protocol, market, driver, check, pause }: Context): CommonSteps {
  const { places } = protocol.trading;
  const price = (text: string): bigint => units(text, places.price);
  const quantity = (text: string): bigint => units(text, places.quantity);
  return { market, driver, check, pause, price, quantity };
}
