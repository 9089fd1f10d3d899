/** SSE TDGW STEP (auction) 0.57: what its notes say beyond each field's own type. */
import { verbatim } from "../../base/wording.ts";
import type { MessageCheck } from "../protocol.ts";
import { BRANCH } from "../sse-auction/messages.ts";
import { partyShape, reservedParty, tableChecks } from "../sse/step-checks.ts";
import { execTypeFields, partyRoles } from "./messages.ts";

export const messageChecks: readonly MessageCheck[] = [
  ...tableChecks(partyRoles, execTypeFields),
  {
    // 4.2.1. NextExpectedMsgSeqNum is 1 where it is left out.
    requirement: "step.reset-numbers",
    judge({ header, fields }, { kind }) {
      if (kind !== "logon" || fields["ResetSeqNumFlag"] !== "Y") return undefined;
      if ((fields["NextExpectedMsgSeqNum"] ?? 1n) !== 1n)
        return { field: "NextExpectedMsgSeqNum", wanted: verbatim("1") };
      return header["MsgSeqNum"] === 1n || { field: "MsgSeqNum", wanted: verbatim("1") };
    },
  },
  // 4.3.1 and its note 4, 4.3.2 (note 2), 4.3.3.1 and 4.3.3.2 (note 1).
  partyShape("field.values", { role: 4001, messages: ["NewOrderSingle"] }, BRANCH.pattern, BRANCH.wanted),
  reservedParty({ role: 30, messages: ["NewOrderSingle", "ExecutionReport"] }),
  reservedParty({ role: 5, messages: ["OrderCancel"] }),
  reservedParty({ role: 4001, messages: ["OrderCancel", "CancelReject"] }),
];
