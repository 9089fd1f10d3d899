/** SSE TDGW STEP (bond) 1.94: what changed after 1.80, beyond the layouts. */
import type { Protocol } from "../protocol.ts";
import { timetable, trading } from "../sse-bond/trading.ts";
import { sseStepDialect } from "../sse/step-dialect.ts";
import { stepSession } from "../sse/step-terms.ts";
import { bondChecks } from "./checks.ts";
import { partyRoles } from "./messages.ts";
import { protocol as previous } from "./protocol.ts";
import { execTypeFields, wire } from "./wire-1.94.ts";

export const protocol: Protocol = {
  ...previous,
  ...wire,
  dialect: sseStepDialect(wire.codec.schemas, { PlatformID: 2, partyRoles, execTypeFields }),
  session: stepSession("1.94", "1.90", "1.89"),
  messageChecks: bondChecks(execTypeFields),
  // Its hours, and what a cancel repeats, are now those of the Binary interface.
  timetable,
  trading: { ...trading, fields: previous.trading.fields },
  citations: {
    ...previous.citations,
    "field.values": "4.1.1, appendix 5",
    "field.unused": { section: "4.1.1, 4.3.1 (note 2)", role: "oms" },
    "order.user-info": "appendix 4",
    "margin.tags": "4.3.1, appendix 5",
    "trade.amount": "appendix 5",
    // The code has left appendix 3, and is still in the diagram.
    "duplicate.refuse": "3.2.4",
    "duplicate.original-time": "4.3.4 (note 5)",
    "sync.sparing": "4.3.7",
    "recovery.persist": "3.2.5",
    "recovery.repeats": "3.2.5",
  },
};
