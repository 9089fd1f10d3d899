/** SSE TDGW STEP (bond) 1.80: what its tables say beyond each field's own type. */
import type { MessageCheck } from "../protocol.ts";
import { partyCheck } from "../sse/parties.ts";
import { partyRoles } from "./dialect.ts";
import { fieldsByExecType, lacking } from "./exec-types.ts";

export const messageChecks: readonly MessageCheck[] = [
  partyCheck(partyRoles, { 5: 13, 17: 8, 1: 8, 4001: 8, 4: 8 }, (fields) => ({
    prefix: "",
    parties: fields["Parties"],
  })),
  {
    requirement: "step.exec-type-fields",
    judge({ schema, fields }) {
      if (schema.name !== "ExecutionReport" || !fieldsByExecType.has(fields["ExecType"])) return undefined;
      const field = lacking(fields);
      return field === undefined || { field, wanted: `a value when ExecType is ${fields["ExecType"] as string}` };
    },
  },
  {
    requirement: "step.logon-flags",
    judge({ header, fields }, { kind }) {
      if (kind !== "logon") return undefined;
      if (fields["ResetSeqNumFlag"] !== "Y") return { field: "ResetSeqNumFlag", wanted: "Y" };
      if (fields["NextExpectedMsgSeqNum"] !== 1n) return { field: "NextExpectedMsgSeqNum", wanted: "1" };
      return header["MsgSeqNum"] === 1n || { field: "MsgSeqNum", wanted: "1" };
    },
  },
  {
    // 4.3.1, note 4.
    requirement: "field.values",
    judge({ schema }, { kind, BranchID }) {
      if (kind !== "order") return undefined;
      const field = `Parties[${partyRoles[schema.name]!.indexOf(4001)}].PartyID`;
      return (
        /^(0[1-9]|[1-5]\d)\d{3}$/.test(BranchID as string) || {
          field,
          wanted: "a branch of five digits from 01000 to 59999",
        }
      );
    },
  },
];
