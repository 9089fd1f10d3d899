/** SSE TDGW (options) 1.0, 4.3, notes 2 to 4: what a request's envelope repeats of its STEP text. */
import type { Fields } from "../../wire/schema.ts";

export const NO_CONTRACT = "00000000";
/** The Remark of a response that reports no error (4.4.2). */
export const SUCCESS = 1;

export function repeatedFrom(text: Fields): Fields {
  const parties = (text["Parties"] ?? []) as readonly Fields[];
  const repeated = {
    Reff: text["ClOrdID"] ?? text["QuoteMsgID"] ?? text["MarginReqmtInqID"],
    BizPbu: parties.find(({ PartyRole }) => PartyRole === 1)?.["PartyID"],
    // A combined exercise names no one security.
    SecurityID: text["MsgType"] === "CH" ? NO_CONTRACT : text["SecurityID"] || text["UnderlyingSecurityID"],
  };
  return Object.fromEntries(Object.entries(repeated).filter(([, value]) => value !== undefined));
}
