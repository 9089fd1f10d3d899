/** 6.1.5 and 6.1.6: designation, votes and the password service. The last two are answered in their own MsgType. */
import { secret } from "../../../wire/fields.ts";
import { message, type Schema } from "../../../wire/schema.ts";
import { optional } from "../../../wire/tag-value/fields.ts";
import { DOCUMENT } from "../../szse/guide.ts";
import * as trading from "./types.ts";
import { ascii, quantity, securityId, securityIdSource } from "../../szse/types.ts";
import { ApplID, ClOrdID, ExecID, ExecType, OrderID, OrdRejReason, OwnerType, Parties, Text } from "./fields.ts";
import { character, inferred, number, numeric, report, security, shown, TransactTime } from "./fields.ts";

const request = { ApplID, OwnerType, TransactTime, ClOrdID };
const response = { ...report, OwnerType, TransactTime, ClOrdID, OrderID, ExecID, ExecType, OrdRejReason };
const anySecurity = { SecurityID: inferred(48, securityId), SecurityIDSource: inferred(22, securityIdSource) };
const OrderQty = inferred(38, quantity);

const transType = numeric(trading.designationTransType);
const designation = {
  OrigClOrdID: inferred(41, trading.clientId),
  DesignationInstruction: shown(8502, character(trading.designationInstruction)),
  DesignationTransType: shown(8527, transType),
  ...anySecurity,
  Parties,
  OrderQty,
  Text,
};

export const Designation = message(
  { name: "Designation", msgType: "U001", from: "oms", section: "6.1.5.1", basis: DOCUMENT, when: { ApplID: ["200"] } },
  { ...request, ...designation },
);

export const DesignationReport = message(
  {
    name: "DesignationReport",
    msgType: "U002",
    from: "gateway",
    section: "6.1.5.2",
    basis: DOCUMENT,
    when: Designation.when,
  },
  { ...response, ...designation, DesignationTransType: inferred(8527, transType) },
);

const vote = {
  ...security,
  Parties,
  VotingProposal: shown(8529, number),
  VotingSubProposal: inferred(8530, number),
  VotingPreference: optional(8531, character(trading.votingPreference)),
  OrderQty,
  Text,
};

export const Vote = message(
  { name: "Vote", msgType: "U004", from: "oms", section: "6.1.6.1", basis: DOCUMENT, when: { ApplID: ["210"] } },
  { ...request, ...vote },
);

export const VoteReport = message(
  { name: "VoteReport", msgType: "U004", from: "gateway", section: "6.1.6.2", basis: DOCUMENT, when: Vote.when },
  { ...response, ...vote },
);

/** The example's code is text, and Binary's a number of up to ten digits. */
const activation = { ...anySecurity, Parties, ValidationCode: shown(8539, secret(ascii(10))), Text };

/** Table 4.2.1 has U006, against 4.2.4 and the examples. Binary has since moved it to ApplIDs 240 and 241. */
export const PasswordService = message(
  {
    name: "PasswordService",
    msgType: "U005",
    from: "oms",
    section: "6.1.6.3",
    basis: DOCUMENT,
    when: { ApplID: ["211", "212"] },
  },
  { ...request, ...activation },
);

export const PasswordServiceReport = message(
  {
    name: "PasswordServiceReport",
    msgType: "U005",
    from: "gateway",
    section: "6.1.6.4",
    basis: DOCUMENT,
    when: PasswordService.when,
  },
  { ...response, ...activation },
);

export const serviceMessages: readonly Schema[] = [
  Designation,
  DesignationReport,
  Vote,
  VoteReport,
  PasswordService,
  PasswordServiceReport,
];
