/** What the exchange passes on to a counterparty (3.7, 3.9.2 to 3.9.4). */
import { say, type Wording } from "../../../base/wording.ts";
import type { Fields } from "../../../wire/schema.ts";
import type { Notice, NoticeFields, Order, Terms } from "../../message.ts";
import { HANDLING, QUOTE, TRANS_TYPE } from "./families.ts";

/** What each step of a negotiation is forwarded as. No business forwards a response. */
export const FORWARDED_AS = {
  capture: "tradeCapture",
  request: "quoteRequest",
  quote: "quote",
  response: undefined,
} as const;

/** The terms of a deal, which are the same from either side of it. */
export const PASSED_ON: readonly (keyof Terms)[] = [
  ...(["SecurityID", "Price", "OrderQty", "SettlType", "SettlPeriod"] as const),
  ...(["BidPx", "OfferPx", "BidSize", "OfferSize", "QuoteType", "PrivateQuote"] as const),
  ...(["TradeHandlingInstr", "TrdType", "ConfirmID", "ExpirationDays", "CashOrderQty"] as const),
  ...(["Securities", "Baskets", "OrigTradeDate", "SecondaryExecID"] as const),
];

/** A request, a quote or a report as it is first forwarded, and not word of its end. */
export function isFreshForward(notice: Fields): boolean {
  if (notice["subject"] === "quote") return Boolean(notice["BidSize"] || notice["OfferSize"]);
  if (notice["subject"] === "tradeCapture") return notice["TradeReportTransType"] === TRANS_TYPE.fresh;
  return notice["subject"] === "quoteRequest" && notice["QuoteRequestStatus"] === QUOTE.accepted;
}

/** The terms of a request that its forward must have, of those that it has a field for. */
export function forwardedTerms(request: Order, notice: Notice): NoticeFields {
  // Each party to a report for claim has a ConfirmID of its own.
  const ConfirmID = request.TradeHandlingInstr === HANDLING.claim ? undefined : request.ConfirmID;
  const sent: Terms = { BidSize: 0n, OfferSize: 0n, TrdType: 0, ...request, ConfirmID };
  const compared = PASSED_ON.filter((name) => sent[name] !== undefined && notice[name] !== undefined);
  return Object.fromEntries(compared.map((name) => [name, sent[name]]));
}

const subjectsInChinese: Readonly<Record<Notice["subject"], string>> = {
  quoteRequest: "询价请求",
  quote: "报价",
  quoteResponse: "报价回复",
  tradeCapture: "成交申报",
  placeholder: "占位消息",
  unknown: "未知消息",
};

export function describeForward(subject: Notice["subject"], BizID: string): Wording {
  const words = subject.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return say(`a forwarded ${words} of ApplID ${BizID}`, `转发的${subjectsInChinese[subject]}（ApplID ${BizID}）`);
}
