/** What the reference peers are assembled from. A fault swaps a part, and so stays outside their code. */
import type { Clock } from "../link/clock.ts";
import type { MessageLink } from "../link/connection.ts";
import type { Happening } from "../link/transcript.ts";
import type { Profile } from "../protocols/profile.ts";
import type { Protocol } from "../protocols/protocol.ts";
import type { Role } from "../wire/schema.ts";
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

export interface Parts extends Classes {
  readonly protocol: Protocol;
  readonly profile: Profile;
  readonly clock: Clock;
  readonly match: typeof match;
  /** Stands between a session and its connection. */
  readonly wrap: (link: MessageLink) => MessageLink;
  /** Told of all traffic. */
  readonly log?: (from: Role, happening: Happening) => void;
}

export function referenceParts(protocol: Protocol, profile: Profile, clock: Clock): Parts {
  return { ...classes, protocol, profile, clock, match, wrap: (link) => link };
}
