/** SSE TDGW Binary (auction): the notes to 4.3.1, and appendix 6. */
import { say } from "../../base/wording.ts";
import { SELL, type Order } from "../message.ts";
import { hasValues, type OrderCheck } from "../protocol.ts";
import { price, quantity, quantityCheck, sideCheck } from "../sse/terms.ts";

const PRICE_LIMIT = price("10000");
export const QUANTITY_LIMIT = quantity("1000000000");
const ISSUE_UNIT = quantity("1000");

const isMarket = ({ OrdType }: Order): boolean => ["1", "3", "4", "5"].includes(OrdType ?? "");

export const checks: readonly OrderCheck[] = [
  sideCheck,
  quantityCheck,
  {
    requirement: "order.type",
    name: "order-type",
    field: "OrdType",
    wanted: say("1 to 5 in spot trading", "现货交易取 1 至 5"),
    holds: (order, { trades }) => trades !== "book" || order.OrdType === "2" || isMarket(order),
    counterexample: { OrdType: "6" },
  },
  {
    requirement: "order.price-limit",
    name: "price-limit",
    field: "Price",
    wanted: say("below 10,000 in spot trading", "现货交易须低于 10,000"),
    holds: ({ Price }, { trades }) => trades !== "book" || Price < PRICE_LIMIT,
    counterexample: { Price: PRICE_LIMIT },
  },
  {
    requirement: "order.protection-price",
    name: "no-protection-price",
    field: "Price",
    wanted: say("a protection price above 0 in a market order", "市价订单须有大于 0 的保护限价"),
    holds: (order, { trades }) => trades !== "book" || !isMarket(order) || order.Price > 0n,
    counterexample: { OrdType: "1", Price: 0n },
  },
  {
    requirement: "order.quantity-limit",
    name: "quantity-limit",
    field: "OrderQty",
    wanted: say("below 1,000,000,000", "小于 1,000,000,000"),
    holds: ({ OrderQty }) => OrderQty < QUANTITY_LIMIT,
    counterexample: { OrderQty: QUANTITY_LIMIT },
  },
  {
    requirement: "order.fixed-values",
    name: "fixed-values",
    field: "Side",
    wanted: say("the Side, Price and OrderQty that its business fixes", "该业务规定的 Side、Price 和 OrderQty 固定值"),
    holds: (order, { fixed }) => hasValues(order, fixed),
    counterexample: { Side: SELL },
    business: "issue",
  },
  {
    requirement: "order.issue-unit",
    name: "issue-unit",
    field: "OrderQty",
    wanted: say("a multiple of 1,000 in an issue", "发行业务须为 1,000 的整数倍"),
    holds: ({ OrderQty }, { name }) => name !== "issue" || OrderQty % ISSUE_UNIT === 0n,
    counterexample: { OrderQty: quantity("1001") },
    business: "issue",
  },
  {
    requirement: "order.clearing-firm",
    name: "no-clearing-firm",
    field: "ClearingFirm",
    wanted: say("five digits for a C9 account", "C9 账户须填 5 位数字"),
    holds: (order, { trades }) =>
      trades !== "book" || !order.Account.startsWith("C9") || /^\d{5}$/.test(order.ClearingFirm as string),
    counterexample: { Account: "C900000001", ClearingFirm: "" },
  },
  {
    requirement: "margin.account",
    name: "credit-tag-on-cash-account",
    field: "CreditTag",
    wanted: say(
      "a tag if, and only if, the account is a credit (E) account",
      "信用（E）账户必须填写，其他账户不得填写",
    ),
    holds: ({ Account, CreditTag }, { trades }) => trades !== "book" || Account.startsWith("E") === Boolean(CreditTag),
    counterexample: { CreditTag: "RZ" },
  },
  {
    requirement: "margin.short-market",
    name: "market-short-sale",
    field: "OrdType",
    wanted: say("2 (limit) in a short sale", "融券卖出须为 2（限价）"),
    holds: (order) => !(order.CreditTag === "RQ" && order.Side === SELL && isMarket(order)),
    counterexample: { CreditTag: "RQ", Side: SELL, OrdType: "3" },
    credit: true,
  },
];
