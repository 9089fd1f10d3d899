/** The development draft of January 2026. Its messages are those of 0.57. */
import type { Protocol } from "../protocol.ts";
import { newAuctionSystem } from "../sse-auction/new-system.ts";
import type { WireProtocol } from "../wire-protocol.ts";
import { protocol as base } from "./protocol.ts";
import { wire as baseWire } from "./wire.ts";

export const wire: WireProtocol = { ...baseWire, edition: "0.58", document: { ...baseWire.document, version: "0.58" } };

export const protocol: Protocol = newAuctionSystem({
  ...base,
  ...wire,
  session: { ...base.session, version: "STEP1.20_SH_0.58" },
});
