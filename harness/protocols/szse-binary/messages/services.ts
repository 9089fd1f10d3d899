/** 4.10 to 4.13: custody transfers, votes, the password service and margin queries. */
import type { Schema } from "../../../wire/schema.ts";
import { binary, binaryGroup } from "../../szse/dictionary/layouts.ts";
import { forms, report, request } from "./forms.ts";

const asked = { ...request, ...binary("ClOrdID") };
const answered = { ...report, ...binary("OrderID ClOrdID") };
const outcome = binary("ExecID ExecType OrdRejReason");
const original = binary("OrigClOrdID");

const designation = binary("DesignationInstruction DesignationTransType AccountID BranchID OrderQty TransfereePBUID");
const vote = binary("AccountID BranchID VotingProposal VotingSubProposal VotingPreference OrderQty");
const password = binary("AccountID BranchID ValidationCode");
const margins = {
  ...binary("ClOrdID ExecID ExecType OrdRejReason FundPBUID"),
  MarginItems: binaryGroup("NoMarginItems", binary("MarginItem MarginAmount")),
  ...binary("Filler1 Filler2"),
};

export const serviceMessages: readonly Schema[] = [
  ...forms({ name: "Designation", from: "oms", section: "4.10.1" }, asked, [
    ["", 102099, "200", { ...original, ...designation }],
  ]),
  ...forms({ name: "DesignationReport", from: "gateway", section: "4.10.2" }, answered, [
    ["", 202098, "200", { ...original, ...outcome, ...designation }],
  ]),
  ...forms({ name: "Vote", from: "oms", section: "4.11.1" }, asked, [["", 102197, "210", vote]]),
  ...forms({ name: "VoteReport", from: "gateway", section: "4.11.2" }, answered, [
    ["", 202196, "210", { ...outcome, ...vote }],
  ]),
  ...forms({ name: "PasswordService", from: "oms", section: "4.12.1" }, asked, [["", 102489, "240 241", password]]),
  ...forms({ name: "PasswordServiceReport", from: "gateway", section: "4.12.2" }, answered, [
    ["", 202488, "240 241", { ...outcome, ...password }],
  ]),
  ...forms({ name: "MarginQuery", from: "oms", section: "4.13.1" }, asked, [["", 102587, "250", binary("FundPBUID")]]),
  ...forms({ name: "MarginQueryResult", from: "gateway", section: "4.13.2" }, report, [["", 202586, "250", margins]]),
];
