/** SSE TDGW (options) 1.0: the notes to 4.3 and 4.3.1, and what the tables say beyond each field's own type. */
import { say } from "../../base/wording.ts";
import type { Fields } from "../../wire/schema.ts";
import { BUY, isRequest } from "../message.ts";
import { hasValues, type MessageCheck, type OrderCheck, type OrderType } from "../protocol.ts";
import { partyCheck } from "../sse/parties.ts";
import { limitOrder, quantityCheck, sideCheck } from "../sse/terms.ts";
import { answerChecks } from "./answer-checks.ts";
import { rolesIn, textOf } from "./dialect.ts";
import { repeatedFrom } from "./envelope.ts";
import { wire } from "./wire.ts";

/** 4.3.1.1, note 1. The document does not say through how many price levels a market order may trade. */
export const orderTypes: readonly OrderType[] = [
  limitOrder,
  {
    name: "limit-fill-or-kill",
    terms: { OrdType: "2", TimeInForce: "4" },
    price: "limit",
    remainder: "cancelled",
    whole: true,
  },
  {
    name: "immediate-or-cancel",
    terms: { OrdType: "1", TimeInForce: "3" },
    price: "market",
    levels: 1,
    remainder: "cancelled",
  },
  {
    name: "fill-or-kill",
    terms: { OrdType: "1", TimeInForce: "4" },
    price: "market",
    remainder: "cancelled",
    whole: true,
  },
  {
    name: "market-to-limit",
    terms: { OrdType: "K", TimeInForce: "0" },
    price: "counterparty-best",
    remainder: "rests",
  },
];

const pairing = (name: string, counterexample: Fields): OrderCheck => ({
  requirement: "order.type",
  name,
  field: "TimeInForce",
  counterexample,
  wanted: say(
    "GFD or FOK for a limit order, IOC or FOK for a market order, and GFD for market-to-limit",
    "限价订单为 GFD 或 FOK，市价订单为 IOC 或 FOK，市价剩余转限价为 GFD",
  ),
  holds: (order, { trades }) => trades !== "book" || orderTypes.some(({ terms }) => hasValues(order, terms)),
});

const covering = (name: string, counterexample: Fields): OrderCheck => ({
  requirement: "options.covered",
  name,
  field: "CoveredOrUncovered",
  counterexample,
  wanted: say("blank, unless the order sells to open or buys to close", "空格，卖出开仓或买入平仓除外"),
  holds: ({ Side, PositionEffect, CoveredOrUncovered }, { trades }) =>
    trades !== "book" || !CoveredOrUncovered || (Side === BUY) === (PositionEffect === "C"),
});

export const checks: readonly OrderCheck[] = [
  sideCheck,
  { ...quantityCheck, holds: (order, business) => business.trades === "quote" || quantityCheck.holds(order, business) },
  pairing("limit-immediate-or-cancel", { OrdType: "2", TimeInForce: "3" }),
  pairing("market-for-the-day", { OrdType: "1", TimeInForce: "0" }),
  pairing("market-to-limit-fill-or-kill", { OrdType: "K", TimeInForce: "4" }),
  covering("covered-buy-to-open", { Side: "1", PositionEffect: "O", CoveredOrUncovered: "1" }),
  covering("covered-sell-to-close", { Side: "2", PositionEffect: "C", CoveredOrUncovered: "1" }),
  {
    requirement: "options.legs",
    name: "no-legs",
    field: "Legs",
    business: "combination",
    counterexample: { Legs: [] },
    wanted: say(
      "one to four in a combination, at most four in a split, and two in a combined exercise",
      "组合时 1 至 4 个，拆分时至多 4 个，合并行权时 2 个",
    ),
    holds({ Legs = [], Side }, { id }) {
      const { length } = Legs as readonly Fields[];
      return id === "OCE" ? length === 2 : id !== "OML" || (length <= 4 && (length >= 1 || Side === "C"));
    },
  },
  {
    requirement: "options.combination",
    name: "split-without-code",
    field: "Side",
    business: "combination",
    wanted: say(
      "B with a blank SecondaryOrderID, or C with the code of a combination that is not ZBD",
      "B 且 SecondaryOrderID 为空，或 C 且填写 ZBD 以外策略的组合编码",
    ),
    holds: ({ Side, SecurityID, SecondaryOrderID }, { id }) =>
      id !== "OML" || (Side === "B" ? !SecondaryOrderID : Boolean(SecondaryOrderID) && SecurityID !== "ZBD"),
    counterexample: { Side: "C", SecondaryOrderID: "" },
  },
];

const structured = wire.codec.schemas.filter((schema) => textOf(schema));

export const messageChecks: readonly MessageCheck[] = [
  partyCheck(
    Object.fromEntries(structured.map((schema) => [schema.name, rolesIn(schema)])),
    { 5: 10, 500: 3, 1: 5, 4001: 5, 100: 25 },
    (fields) => {
      const text = Object.keys(fields).find((name) => name.endsWith("StepText"))!;
      return { prefix: `${text}.`, parties: (fields[text] as Fields)["Parties"] };
    },
  ),
  {
    requirement: "options.envelope",
    judge({ schema, fields }, message) {
      if (!isRequest(message) || !textOf(schema)) return undefined;
      const inner = repeatedFrom(fields["ReqStepText"] as Fields);
      const field = Object.keys(inner).find((name) => inner[name] !== fields[name]);
      return (
        field === undefined || {
          field,
          wanted: say(
            `"${inner[field] as string}", as in the STEP text`,
            `"${inner[field] as string}"，与 STEP 文本一致`,
          ),
        }
      );
    },
  },
  ...answerChecks,
];
