import { fieldsOf } from "../message.ts";
import { formatMoment } from "../../wire/formats.ts";
import type { Fields } from "../../wire/schema.ts";
import { stepDialect } from "../lfixt/dialect.ts";
import type { Protocol } from "../protocol.ts";
import { stepCitations, stepSession } from "../szse/session-terms.ts";
import { tradingBusinesses } from "../szse/trading-businesses.ts";
import { TradingDialect } from "../szse/trading-dialect.ts";
import { tradingTerms } from "../szse/trading-terms.ts";
import { partyPath, readParties, writeParties, type Roles } from "../translate.ts";
import { wire } from "./wire.ts";
import { lfixtFields } from "../lfixt/fields.ts";
import { szseFields } from "../szse/fields.ts";

const roles: Roles = { 1: "BizPbu", 5: "Account", 4001: "BranchID", 17: "CounterpartyPBUID", 40: "TransfereePBUID" };
const sources: Readonly<Record<number, string>> = { 5: "5", 4001: "D" };

/** As in the examples of 6.1. */
function rolesIn(family: string): number[] {
  if (["OrderCancelRequest", "CancelReject", "BusinessReject"].includes(family)) return [1];
  if (family.startsWith("Quote")) return [1, 5];
  return [1, 5, 4001, ...(family.startsWith("Designation") ? [40] : /^Trade(Capture|Conf)/.test(family) ? [17] : [])];
}

const trading = new TradingDialect(wire.codec.schemas, {
  names: { Text: "UserInfo" },
  flatten(draft) {
    const [side] = (draft["Sides"] ?? []) as readonly Fields[];
    readParties(side?.["Parties"] ?? draft["Parties"], roles, draft);
    if (side) draft["Side"] = side["Side"];
    if ("BizID" in draft) draft["UserInfo"] ??= "";
  },
  dress(message, family, time) {
    const { BizPbu, Side, CounterpartyPBUID = BizPbu } = fieldsOf(message);
    const Parties = writeParties({ ...message, CounterpartyPBUID }, roles, rolesIn(family)).map((party) => ({
      ...party,
      PartyIDSource: sources[party["PartyRole"] as number] ?? "C",
    }));
    return {
      Parties,
      Sides: [{ Side, Parties }],
      TransactTime: formatMoment("YYYYMMDD-HH:MM:SS.sss", time),
      RootParties: [{ RootPartyID: BizPbu, RootPartyIDSource: "C", RootPartyRole: 1 }],
    };
  },
});
const terms = tradingTerms(tradingBusinesses("211"), trading, wire.codec.schemas);

export const protocol: Protocol = {
  ...wire,
  ...terms,
  trading: { ...terms.trading, fields: [...szseFields(wire.codec.schemas), ...lfixtFields("8.4.2")] },
  dialect: stepDialect(wire.codec.schemas, {
    read: (message, sequence) => trading.read(message, sequence),
    write: (message, envelope) => trading.write(message, envelope),
    path: (message, name) => partyPath(message.fields["Parties"], roles, name) ?? trading.path(message, name),
  }),
  session: { ...stepSession, gatewayId: "TGW", version: "STEP1.20_SZ_1.00" },
  citations: { ...stepCitations, ...terms.citations, "step.required-time": "8.4.2, with LFIXT 1.00" },
};
