/** The party groups of the SSE documents that have STEP text. */
import { say } from "../../base/wording.ts";
import type { Fields } from "../../wire/schema.ts";
import type { MessageCheck } from "../protocol.ts";
import type { Roles } from "../translate.ts";

export const roles: Roles = {
  5: "Account",
  500: "SubAccount",
  17: "Pbu",
  1: "BizPbu",
  4001: "BranchID",
  4: "ClearingFirm",
  100: "MarginAccount",
};

/** Each message has these roles, in this order, and each role has a width. */
export function partyCheck(
  rolesOf: Readonly<Record<string, readonly number[]>>,
  widths: Readonly<Record<number, number>>,
  partiesIn: (fields: Fields) => { readonly prefix: string; readonly parties: unknown },
): MessageCheck {
  return {
    requirement: "step.parties",
    judge({ schema, fields }) {
      const wanted = rolesOf[schema.name];
      if (!wanted) return undefined;
      const { prefix, parties = [] } = partiesIn(fields);
      const sent = parties as readonly Fields[];
      if (sent.length !== wanted.length)
        return {
          field: `${prefix}NoPartyIDs`,
          wanted: say(`${wanted.length}: roles ${wanted.join(", ")}`, `${wanted.length}，角色为 ${wanted.join(", ")}`),
        };
      for (const [at, role] of wanted.entries()) {
        const { PartyRole, PartyID = "" } = sent[at]!;
        if (PartyRole !== role)
          return {
            field: `${prefix}Parties[${at}].PartyRole`,
            wanted: say(`${role}, of ${wanted.join(", ")} in turn`, `${role}，角色依次为 ${wanted.join(", ")}`),
          };
        if ((PartyID as string).length > widths[role]!)
          return {
            field: `${prefix}Parties[${at}].PartyID`,
            wanted: say(`at most ${widths[role]} characters`, `至多 ${widths[role]} 个字符`),
          };
      }
      return true;
    },
  };
}
