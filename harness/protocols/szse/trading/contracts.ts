/** The repos and loans that are opened by one report and acted on by later ones (Binary 4.9.1, STEP 4.6.1). */
import { say } from "../../../base/wording.ts";
import { isEmpty } from "../../../wire/same-value.ts";
import type { Order, Terms } from "../../message.ts";
import type { Business, MessageCheck } from "../../protocol.ts";
import { REPORT_TYPE } from "./families.ts";

interface Contract {
  /** The TrdType that opens it, and the last of those that follow. */
  readonly steps: readonly [opening: number, last: number];
  /** What the opening report must give, and what each later one names the contract by. */
  readonly opening: readonly (keyof Terms)[];
  readonly later: readonly (keyof Terms)[];
}

const FIRST_REPORT = ["OrigTradeReportID", "OrigTradeDate", "OrigSubmittingPBUID"] as const;

const contracts: Readonly<Record<string, Contract>> = {
  "090": {
    steps: [1001, 1010],
    opening: ["ShareProperty", "MaturityDate", "PledgeeType", "InvestmentType"],
    later: FIRST_REPORT,
  },
  "100": { steps: [1011, 1014], opening: ["CashOrderQty", "MaturityDate"], later: FIRST_REPORT },
  "110": { steps: [1021, 1022], opening: ["PriceType", "ExpirationExecInst", "ExpirationDays"], later: FIRST_REPORT },
  "300": { steps: [1031, 1036], opening: ["ExpirationDays", "Securities"], later: ["TrdMatchID"] },
  "320": { steps: [1041, 1047], opening: ["ExpirationDays", "Baskets"], later: ["TrdMatchID"] },
  "420": { steps: [1061, 1066], opening: ["ExpirationDays", "Securities"], later: ["TrdMatchID"] },
};

/** No table says which terms a counterparty's answer must repeat. */
export function isWholeStep(order: Order, { id }: Business): boolean {
  const contract = contracts[id];
  if (!contract || order.TradeReportType !== REPORT_TYPE.submit) return true;
  const { TrdType = 0 } = order;
  const [opening, last] = contract.steps;
  if (TrdType < opening || TrdType > last) return false;
  return (TrdType === opening ? contract.opening : contract.later).every((name) => !isEmpty(order[name]));
}

/** A loan or a repo that has just been agreed has a day on which it ends. A contract is also given its number. */
export const contractNumbers: MessageCheck = {
  requirement: "order.answer-values",
  judge(_, { kind, BizID = "", TrdType, MaturityDate, TrdMatchID }) {
    const opening = contracts[BizID]?.steps[0];
    if (kind !== "trade" || (opening !== undefined && TrdType !== opening)) return undefined;
    if (opening !== undefined && !TrdMatchID)
      return { field: "TrdMatchID", wanted: say("the contract's number", "交易编号") };
    return MaturityDate !== 0 || { field: "MaturityDate", wanted: say("the day on which it ends", "到期日") };
  },
};
