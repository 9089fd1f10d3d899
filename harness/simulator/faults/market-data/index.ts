/** The faults of market-data peers, beyond those of any session. */
import type { Protocol } from "../../../protocols/protocol.ts";
import type { Item } from "../../../protocols/szse/market-data-items.ts";
import type { Role } from "../../../wire/schema.ts";
import { userReport } from "../../market-data/samples.ts";
import { receiverFaults } from "./client.ts";
import { publisherFaults } from "./gateway.ts";
import { damages, fault, sends, type Fault } from "../mutations.ts";

/** A fault with the name of a trading one stands in for it. */
function either(role: Role): Fault[] {
  const stray: Item = role === "oms" ? { kind: "other", name: "SecurityStatus", ChannelNo: 1 } : userReport(0);
  return [
    fault(
      "other-sides-message",
      "frame.type",
      sends("other", (message, link) => (link.send(message), link.send(stray))),
    ),
    fault("changes-comp-id", "step.comp-ids", damages("other", { raw: { SenderCompID: "OTHER" } })),
    fault("endless-frame", "layout.unconfirmed", damages("other", { bodyLength: 99_999_999 })),
  ];
}

export function marketDataFaults(protocol: Protocol, role: Role): Fault[] {
  if (!protocol.marketData) return [];
  return [...either(role), ...(role === "gateway" ? publisherFaults(protocol) : receiverFaults)];
}
