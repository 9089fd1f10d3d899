/** The components that several of chapter 4's tables have. */
import { optionalGroup, step, stepGroup } from "../../szse/dictionary/layouts.ts";

export const report = step("PartitionNo ReportIndex ApplID");
export const instrument = step("SecurityID SecurityIDSource");

const party = step("PartyID PartyIDSource PartyRole");
export const Parties = stepGroup(453, "NoPartyIDs", party);
export const PartiesWithSubIds = stepGroup(453, "NoPartyIDs", {
  ...party,
  PartySubIDs: optionalGroup(802, "NoPartySubIDs", step("PartySubID PartySubIDType")),
});

export const RootParties = stepGroup(1116, "NoRootPartyIDs", {
  ...step("RootPartyID RootPartyIDSource RootPartyRole"),
  RootPartySubIDs: optionalGroup(1120, "NoRootPartySubIDs", step("RootPartySubID RootPartySubIDType")),
});

export const CounterInfos = optionalGroup(10232, "NoCounterInfos", {
  NestedParties: stepGroup(539, "NoNestedPartyIDs", {
    ...step("NestedPartyID NestedPartyIDSource NestedPartyRole"),
    NestedPartySubIDs: optionalGroup(804, "NoNestedPartySubIDs", step("NestedPartySubID NestedPartySubIDType")),
  }),
});
