/** What the SSE STEP documents' tables say beyond each field's own type. */
import { say, verbatim, type Wording } from "../../base/wording.ts";
import type { RequirementId } from "../../catalogue/index.ts";
import type { MessageCheck } from "../protocol.ts";
import { partyCheck } from "./parties.ts";
import type { ExecTypeFields } from "./step-exec-types.ts";

/** The roles of each message's parties, in order. */
export type PartyRoles = Readonly<Record<string, readonly number[]>>;

const partyWidths = { 5: 13, 17: 8, 1: 8, 4001: 8, 4: 8, 30: 3 };

export function tableChecks(partyRoles: PartyRoles, execTypeFields: ExecTypeFields): MessageCheck[] {
  return [
    partyCheck(partyRoles, partyWidths, (fields) => ({ prefix: "", parties: fields["Parties"] })),
    {
      requirement: "step.exec-type-fields",
      judge({ schema, fields }, { kind }) {
        if (schema.name !== "ExecutionReport" || kind === "unread") return undefined;
        const field = execTypeFields.lacking(fields);
        return (
          field === undefined || {
            field,
            wanted: say(
              `a value when ExecType is ${fields["ExecType"] as string}`,
              `ExecType 为 ${fields["ExecType"] as string} 时必填`,
            ),
          }
        );
      },
    },
  ];
}

/** A Logon that starts both sides' numbers again at 1. */
export const logonResets: MessageCheck = {
  requirement: "step.logon-flags",
  judge({ header, fields }, { kind }) {
    if (kind !== "logon") return undefined;
    if (fields["ResetSeqNumFlag"] !== "Y") return { field: "ResetSeqNumFlag", wanted: verbatim("Y") };
    if (fields["NextExpectedMsgSeqNum"] !== 1n) return { field: "NextExpectedMsgSeqNum", wanted: verbatim("1") };
    return header["MsgSeqNum"] === 1n || { field: "MsgSeqNum", wanted: verbatim("1") };
  },
};

/** The party that has this role, in each of these messages. */
interface Party {
  readonly role: number;
  readonly messages: readonly string[];
}

export function partyShape(requirement: RequirementId, party: Party, pattern: RegExp, wanted: Wording): MessageCheck {
  return {
    requirement,
    judge({ schema, fields }) {
      if (!party.messages.includes(schema.name)) return undefined;
      const parties = (fields["Parties"] ?? []) as readonly { PartyID?: string; PartyRole?: number }[];
      const at = parties.findIndex(({ PartyRole }) => PartyRole === party.role);
      const id = parties[at]?.PartyID;
      if (id === undefined) return undefined;
      return pattern.test(id) || { field: `Parties[${at}].PartyID`, wanted };
    },
  };
}

export function reservedParty(party: Party): MessageCheck {
  return partyShape("field.unused", party, /^$/, say("one space: it is reserved", "一个空格：该字段为保留字段"));
}
