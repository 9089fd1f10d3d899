/** A business message has a common part, and a form for each business: its own MsgType, and fields at the end. */
import type { Layout, Schema } from "../../../wire/schema.ts";
import { binary, binaryGroup } from "../../szse/dictionary/layouts.ts";

/** The business names the schema, as in `NewOrder.CashAuction`. One that the guide of 2014 lacks goes by an ApplID. */
export type Form = readonly [business: string, msgType: number, applIds: string, extension?: Layout];

export function forms(
  head: Pick<Schema, "name" | "from" | "section">,
  common: Layout,
  rows: readonly Form[],
): Schema[] {
  return rows.map(([business, msgType, applIds, extension]) => ({
    ...head,
    name: business ? `${head.name}.${business}` : head.name,
    msgType: String(msgType),
    when: { ApplID: applIds.split(" ") },
    layout: { ...common, ...extension },
  }));
}

export const request = binary(
  "ApplID SubmittingPBUID SecurityID SecurityIDSource OwnerType ClearingFirm TransactTime UserInfo",
);
export const report = binary(
  "PartitionNo ReportIndex ApplID ReportingPBUID SubmittingPBUID SecurityID SecurityIDSource OwnerType ClearingFirm",
  "TransactTime UserInfo",
);

export const investor = binary("MemberID InvestorType InvestorID InvestorName TraderCode");
export const counterparty = binary(
  "CounterpartyMemberID CounterpartyInvestorType CounterpartyInvestorID CounterpartyInvestorName",
  "CounterpartyTraderCode",
);
export const Counterparties = binaryGroup("NoCounterparty", counterparty);
