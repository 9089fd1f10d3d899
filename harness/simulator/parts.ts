/** What the reference peers are assembled from. A fault swaps a part, and so stays outside their code. */
import type { Clock } from "../link/clock.ts";
import type { Profile } from "../protocols/profile.ts";
import type { Protocol } from "../protocols/protocol.ts";
import { ReportDelivery } from "./report-delivery.ts";
import { Captures } from "./gateway/captures.ts";
import { Inquiries } from "./gateway/inquiries.ts";
import { Gateway } from "./gateway/gateway.ts";
import { match } from "./gateway/matching.ts";
import { Pairing } from "./gateway/pairing.ts";
import { Quotes } from "./gateway/quotes.ts";
import { GatewaySession } from "./gateway/session.ts";
import { TradingSystem } from "./gateway/trading-system.ts";
import { Lfixt } from "./lfixt.ts";
import { Archive } from "./market-data/archive.ts";
import { Publisher } from "./market-data/publisher.ts";
import { Receiver } from "./market-data/receiver.ts";
import { OrderTable } from "./oms/order-table.ts";
import { Oms } from "./oms/oms.ts";
import { OmsSession } from "./oms/session.ts";
import type { PeerSetting } from "./setting.ts";

const classes = {
  Lfixt,
  Gateway,
  GatewaySession,
  ReportDelivery,
  TradingSystem,
  Quotes,
  Pairing,
  Captures,
  Inquiries,
  Oms,
  OmsSession,
  OrderTable,
  Publisher,
  Archive,
  Receiver,
};
export type Classes = typeof classes;

export interface Parts extends Omit<Classes, "Lfixt">, PeerSetting {
  readonly match: typeof match;
}

export function referenceParts(protocol: Protocol, profile: Profile, clock: Clock): Parts {
  return { ...classes, protocol, profile, clock, match, wrap: (link) => link };
}
