/** The faults of market-data peers, beyond those of any session. */
import type { Protocol } from "../../../protocols/protocol.ts";
import type { Role } from "../../../wire/schema.ts";
import { securityStatus, userReport } from "../../market-data/samples.ts";
import { damages, fault, sends, type Fault } from "../mutations.ts";
import { receiverFaults } from "./client.ts";
import { publisherFaults } from "./gateway.ts";
import { ITEMS } from "./mutations.ts";
import { resendFaults } from "./resend.ts";

/** A fault with the name of a trading one stands in for it. */
function either(role: Role): Fault[] {
  const stray = role === "oms" ? securityStatus(0) : userReport(0);
  return [
    fault(
      "other-sides-message",
      "frame.type",
      sends(ITEMS, (message, link) => {
        link.send(message);
        link.send(stray);
      }),
    ),
    fault("changes-comp-id", "step.comp-ids", damages(ITEMS, { raw: { SenderCompID: "OTHER" } })),
    fault("endless-frame", "layout.unconfirmed", damages(ITEMS, { bodyLength: 99_999_999 })),
  ];
}

export function marketDataFaults(protocol: Protocol, role: Role): Fault[] {
  return [...either(role), ...(role === "gateway" ? [...publisherFaults(protocol), ...resendFaults] : receiverFaults)];
}
