/** What editions 0.56 and 0.57 struck out: extension fields (4.3.1.1 to 4.3.1.7) and the password service (4.4). */
import { say } from "../../base/wording.ts";
import { char, oneOf, secret, shaped, uint32, uint8, unused } from "../../wire/fields.ts";
import { message, type FieldsOf, type Layout, type Schema } from "../../wire/schema.ts";
import { date, ntime, rejectCode } from "../sse/binary-messages.ts";
import { clOrdId, ExecutionReport, NewOrderSingle } from "./messages.ts";

/** An order's response repeats its extension (4.3.3.1, note 2). */
function extension(name: string, section: string, BizID: readonly number[], fields: Layout): Schema[] {
  return [NewOrderSingle, ExecutionReport].map((base) => ({
    ...base,
    name: `${base.name}.${name}`,
    section,
    when: { BizID },
    layout: { ...base.layout, ...fields },
  }));
}

const action = oneOf(char(), { 1: "activate", 2: "deactivate" });

const custody = { Custodian: shaped(char(3), /^\d{3}$/, say("three digits", "3 位数字")) };
const dividend = { DividendSelect: oneOf(char(), { U: "reinvest", C: "cash" }) };
const destination = { DestSecurity: char(12) };

const PasswordRequest = message(
  { name: "PasswordRequest", msgType: "306", from: "oms", section: "4.4.1" },
  {
    BizID: oneOf(uint32, { 300100: "password service" }),
    BizPbu: char(8),
    ClOrdID: clOrdId,
    SecurityID: oneOf(char(12), { 799988: "A-share account", 939988: "B-share account" }),
    Account: char(13),
    OwnerType: unused(uint8),
    TransactTime: ntime,
    BranchID: unused(char(8)),
    Side: action,
    ValidationCode: secret(char(8)),
    UserInfo: char(32),
  },
);

const PasswordResponse = message(
  { name: "PasswordResponse", msgType: "308", from: "gateway", section: "4.4.2" },
  {
    BizID: uint32,
    BizPbu: char(8),
    ClOrdID: char(10),
    SecurityID: char(12),
    Account: char(13),
    OwnerType: unused(uint8),
    BranchID: unused(char(8)),
    Side: action,
    ValidationCode: secret(char(8)),
    OrdRejReason: rejectCode,
    TradeDate: date,
    TransactTime: ntime,
    UserInfo: char(32),
  },
);

export const removedMessages: readonly Schema[] = [
  ...extension("FundCustody", "4.3.1.1", [300060], custody),
  ...extension("FundDividend", "4.3.1.2", [300070], dividend),
  ...extension("FundSwitch", "4.3.1.3", [300080], destination),
  ...extension("Transfer", "4.3.1.4", [300090, 300091, 300092, 300093, 300094, 300095], destination),
  PasswordRequest,
  PasswordResponse,
];

export type RemovedValues = FieldsOf<
  typeof custody & typeof dividend & typeof destination & typeof PasswordRequest.layout
>;
