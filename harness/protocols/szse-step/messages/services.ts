/** 4.7 to 4.10: custody transfers, votes, the password service and margin queries. */
import { message, type Schema } from "../../../wire/schema.ts";
import { optionalGroup, step } from "../../szse/dictionary/layouts.ts";
import { instrument, Parties, report } from "./components.ts";

const asked = step("ApplID OwnerType TransactTime ClOrdID");
const answered = { ...report, ...step("OwnerType TransactTime ClOrdID") };
const outcome = step("OrderID ExecID ExecType OrdRejReason? RejectText?");
const original = step("OrigClOrdID?");
const subject = { ...instrument, Parties };

/** Without a security or a quantity, the whole holding moves. */
const designation = {
  ...step("DesignationInstruction DesignationTransType SecurityID? SecurityIDSource?"),
  Parties,
  ...step("OrderQty? Text?"),
};

export const serviceMessages: readonly Schema[] = [
  message(
    { name: "Designation", msgType: "U001", from: "oms", section: "4.7.1" },
    { ...asked, ...original, ...designation },
  ),
  message(
    { name: "DesignationReport", msgType: "U002", from: "gateway", section: "4.7.2" },
    { ...answered, ...original, ...outcome, ...designation },
  ),
  message(
    { name: "Vote", msgType: "U004", from: "oms", section: "4.8.1" },
    { ...asked, ...subject, ...step("VotingProposal VotingSubProposal? VotingPreference? OrderQty? Text?") },
  ),
  message(
    { name: "VoteReport", msgType: "U005", from: "gateway", section: "4.8.2" },
    {
      ...answered,
      ...outcome,
      ...subject,
      ...step("VotingProposal VotingSubProposal? VotingPreference OrderQty? Text?"),
    },
  ),
  message(
    { name: "PasswordService", msgType: "U006", from: "oms", section: "4.9.1" },
    { ...asked, ...subject, ...step("ValidationCode? Text?") },
  ),
  message(
    { name: "PasswordServiceReport", msgType: "U007", from: "gateway", section: "4.9.2" },
    { ...answered, ...outcome, ...subject, ...step("ValidationCode Text?") },
  ),
  message(
    { name: "MarginQuery", msgType: "U008", from: "oms", section: "4.10.1" },
    { ...step("ApplID TransactTime ClOrdID"), Parties, ...step("Text?") },
  ),
  message(
    { name: "MarginQueryResult", msgType: "U009", from: "gateway", section: "4.10.2" },
    {
      ...report,
      ...step("TransactTime ClOrdID ExecID ExecType OrdRejReason? RejectText?"),
      Parties,
      MarginItems: optionalGroup(10186, "NoMarginItems", step("MarginItem MarginAmount")),
      ...step("Text?"),
    },
  ),
];
