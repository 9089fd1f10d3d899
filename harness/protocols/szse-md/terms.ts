/** What the two market-data protocols say alike. */
import { verbatim } from "../../base/wording.ts";
import type { MessageCheck, Protocol } from "../protocol.ts";
import { logoutCodes } from "../szse/session-terms.ts";

export const GATEWAY_ID = "mdgw1";

/** They take no orders, and have no report streams. */
export const sharedTerms: Pick<Protocol, "codes" | "codesUnconfirmed" | "streams" | "timetable" | "trading"> = {
  codes: logoutCodes,
  codesUnconfirmed: true,
  streams: { byPbu: false, success: 0, indexLimit: 0n, groupsPerSync: 1, endTakesIndex: false, largestPartition: 0 },
  timetable: { callAuctions: [], continuous: [], preOpenSeconds: 0 },
  trading: {
    places: { price: 4, quantity: 2, amount: 4 },
    businesses: [],
    orderTypes: [],
    checks: [],
    orderDefaults: {},
    cancelRepeats: [],
    fields: [],
    creditTags: {},
    userInfoWidth: 0,
    ordStatus: { accepted: "", rejected: "", cancelled: "", partlyFilled: "", filled: "" },
    sample: { pbu: "", account: "", creditAccount: "", branch: "" },
    idSpace: () => "",
  },
};

/** 5.2: a Logon has `n.xy` in this field, after the prefix. */
export function versionCheck(field: string, prefix: string): MessageCheck {
  return {
    requirement: "marketdata.version",
    judge(_, message) {
      if (message.kind !== "logon") return undefined;
      const version = message.PrtclVersion.trim();
      const holds = version.startsWith(prefix) && /^\d\.\d\d$/.test(version.slice(prefix.length));
      return holds || { field, wanted: verbatim(`${prefix}n.xy`) };
    },
  };
}
