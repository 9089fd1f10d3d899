/** SSE TDGW STEP (bond): what its tables say beyond each field's own type. */
import { say } from "../../base/wording.ts";
import type { MessageCheck } from "../protocol.ts";
import { logonResets, partyShape, reservedParty, tableChecks } from "../sse/step-checks.ts";
import type { ExecTypeFields } from "../sse/step-exec-types.ts";
import { partyRoles } from "./messages.ts";

const branch = { role: 4001, messages: ["NewOrderSingle", "OrderCancel"] };

export function bondChecks(execTypeFields: ExecTypeFields): MessageCheck[] {
  return [
    ...tableChecks(partyRoles, execTypeFields),
    logonResets,
    // The notes to 4.3.1.
    partyShape(
      "field.values",
      branch,
      /^(0[1-9]|[1-5]\d)\d{3}$/,
      say("a branch of five digits from 01000 to 59999", "01000 至 59999 的 5 位营业部代码"),
    ),
    reservedParty({ role: 4, messages: ["NewOrderSingle"] }),
  ];
}
