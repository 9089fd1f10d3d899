/** Trading on the auction platform, which its Binary and STEP documents describe alike. Sections are the Binary one's. */
import { units } from "../../wire/decimal.ts";
import type { Citations, OrderType, Timetable, Trading } from "../protocol.ts";
import * as sse from "../sse/terms.ts";
import { businesses } from "./businesses.ts";
import { checks } from "./checks.ts";
import { fields } from "./fields.ts";

/** 4.3.3.3, note 1. */
export const AMOUNT_LIMIT = units("999999999.99999", sse.places.amount);

/** 4.3.1, note 3. */
const orderTypes: readonly OrderType[] = [
  sse.limitOrder,
  { name: "best-five-cancel", terms: { OrdType: "1" }, price: "market", levels: 5, remainder: "cancelled" },
  { name: "best-five-limit", terms: { OrdType: "3" }, price: "market", levels: 5, remainder: "rests" },
  { name: "own-best", terms: { OrdType: "4" }, price: "own-best", remainder: "rests" },
  { name: "counterparty-best", terms: { OrdType: "5" }, price: "counterparty-best", remainder: "rests" },
];

export const timetable: Timetable = {
  callAuctions: [["09:15", "09:25"]],
  continuous: [
    ["09:30", "11:30"],
    ["13:00", "15:00"],
  ],
  preOpenSeconds: 5,
};

export const trading: Trading = {
  ...sse.trading,
  businesses,
  orderTypes,
  checks,
  orderDefaults: { TimeInForce: "0" },
  cancelRepeats: ["BizID", "BizPbu", "SecurityID"],
  fields,
  significantWidths: { BizPbu: 5, SecurityID: 6, Account: 10, ClearingFirm: 5, BranchID: 5 },
  userInfoWidth: 12,
  amountLimit: AMOUNT_LIMIT,
  creditTags: { xy: "XY", rz: "RZ", rq: "RQ", pc: "PC" },
  protectionPrices: true,
};

export const tradingCitations: Citations = {
  "order.refuse-id": "4.3.1 (note 8), appendix 3 (5016)",
  "order.security-file": "4.3.1 (note 2)",
  "order.price-limit": "4.3.1 (note 6)",
  "order.protection-price": "4.3.1 (note 6)",
  "order.quantity-limit": "4.3.1 (note 7)",
  "order.fixed-values": "4.3.1 (note 1)",
  "order.issue-unit": "4.3.1 (note 1)",
  "order.clearing-firm": "4.3.1 (note 5)",
  "order.bcan": "4.3.1 (note 9)",
  "market.best-five-cancel": "4.3.1 (note 3), appendix 5",
  "market.best-five-limit": "4.3.1 (note 3), appendix 5",
  "market.own-best": "4.3.1 (note 3), appendix 5",
  "market.counterparty-best": "4.3.1 (note 3), appendix 5",
  "market.protection": "4.3.1 (note 6)",
  "market.cancel-price": "appendix 5",
  "margin.tags": "4.3.1, appendix 6",
  "margin.account": "appendix 6",
  "margin.short-market": "appendix 6",
  "margin.eligibility": "appendix 6",
  "trade.overflow": "4.3.3.3 (note 1)",
  "trade.none": "3.2.1",
  "trade.confirmed": "3.2.1",
  "trade.confirmed-all": "3.2.1, 4.4.6",
  "stream.business": "3.2.1",
  "end.at-close": "4.4.6",
  "cancel.unsupported": "3.2.1",
};
