/** The development draft of January 2026. Its messages are those of 0.57. */
import type { Protocol } from "../protocol.ts";
import { binaryDialect } from "../sse/binary-dialect.ts";
import { newAuctionSystem } from "./new-system.ts";
import { protocol as base } from "./protocol.ts";
import { wireAt } from "./wire.ts";

export const wire = wireAt("0.58");

export const protocol: Protocol = newAuctionSystem({
  ...base,
  ...wire,
  dialect: binaryDialect(wire.codec.schemas, 0),
  session: { ...base.session, version: wire.edition },
  citations: {
    ...base.citations,
    // The note on OrderQty went, and those after it moved up.
    "order.refuse-id": "4.3.1 (note 7), appendix 3 (5016)",
    "order.bcan": "4.3.1 (note 8)",
  },
});
