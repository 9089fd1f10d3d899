/** 7.1.5 and 7.1.6: designation, votes and the password service. */
import { secret, uint16, uint32 } from "../../wire/fields.ts";
import { message, type Schema } from "../../wire/schema.ts";
import { ONE, TWO } from "../szse/guide.ts";
import * as trading from "../szse/trading-types.ts";
import { quantity } from "../szse/types.ts";
import { report, request } from "./prefixes.ts";

const { accountId, branchId, clientId, exchangeId, execType, pbuId, refusal } = trading;

const outcome = { ExecID: exchangeId, ExecType: execType, OrdRejReason: refusal };

const designation = {
  DesignationInstruction: trading.designationInstruction,
  DesignationTransType: trading.designationTransType,
  AccountID: accountId,
  BranchID: branchId,
  OrderQty: quantity,
  TransfereePBUID: pbuId,
};

export const Designation = message(
  { name: "Designation", msgType: "102099", from: "oms", section: "7.1.5.1", basis: ONE, when: { ApplID: ["200"] } },
  { ...request, ClOrdID: clientId, OrigClOrdID: clientId, ...designation },
);

/** The guide prints the STEP type, U002. */
export const DesignationReport = message(
  {
    name: "DesignationReport",
    msgType: "202098",
    from: "gateway",
    section: "7.1.5.2",
    basis: TWO,
    when: Designation.when,
  },
  { ...report, OrderID: exchangeId, ClOrdID: clientId, OrigClOrdID: clientId, ...outcome, ...designation },
);

const vote = {
  AccountID: accountId,
  BranchID: branchId,
  VotingProposal: uint16,
  VotingSubProposal: uint16,
  VotingPreference: trading.votingPreference,
  OrderQty: quantity,
};

export const Vote = message(
  { name: "Vote", msgType: "102197", from: "oms", section: "7.1.6.1", basis: ONE, when: { ApplID: ["210"] } },
  { ...request, ClOrdID: clientId, ...vote },
);

/** The guide prints MsgType 202197. */
export const VoteReport = message(
  { name: "VoteReport", msgType: "202196", from: "gateway", section: "7.1.6.2", basis: ONE, when: Vote.when },
  { ...report, OrderID: exchangeId, ClOrdID: clientId, ...outcome, ...vote },
);

const activation = { AccountID: accountId, BranchID: branchId, ValidationCode: secret(uint32) };

/** In the guide it is MsgType 102196 with ApplID 211 or 212, and its code is text. */
export const PasswordService = message(
  {
    name: "PasswordService",
    msgType: "102489",
    from: "oms",
    section: "7.1.6.3",
    basis: ONE,
    when: { ApplID: ["240", "241"] },
  },
  { ...request, ClOrdID: clientId, ...activation },
);

/** The guide prints the STEP type, U005. */
export const PasswordServiceReport = message(
  {
    name: "PasswordServiceReport",
    msgType: "202488",
    from: "gateway",
    section: "7.1.6.4",
    basis: ONE,
    when: PasswordService.when,
  },
  { ...report, OrderID: exchangeId, ClOrdID: clientId, ...outcome, ...activation },
);

export const serviceMessages: readonly Schema[] = [
  Designation,
  DesignationReport,
  Vote,
  VoteReport,
  PasswordService,
  PasswordServiceReport,
];
