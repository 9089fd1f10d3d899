/** 4.6 to 4.8: quotes, responses to them, requests for them, and indications of interest. */
import type { Schema } from "../../../wire/schema.ts";
import { binary, binaryGroup } from "../../szse/dictionary/layouts.ts";
import { Counterparties, counterparty, forms, investor, report, request } from "./forms.ts";

const Quotes = binaryGroup("NoQuote", binary("QuoteID QuotePrice QuoteQty"));
const option = binary("BidPositionEffect OfferPositionEffect ContractAccountCode");
const settlement = binary("SettlType SettlPeriod");
const quoteIds = binary("BranchID QuoteID QuoteRespID PrivateQuote ValidUntilTime PriceType CashMargin");
const bondTerms = {
  ...investor,
  ...binary("SettlType SettlPeriod PreTradeAnonymity MaxFloor MinQty Memo"),
  Counterparties,
};

const quotes = forms(
  { name: "Quote", from: "oms", section: "4.6.1" },
  { ...request, ...binary("QuoteMsgID AccountID QuoteReqID QuoteType BidPx OfferPx BidSize OfferSize") },
  [
    ["", 100405, "041", option],
    ["056", 100505, "056", { ...quoteIds, ...binary("CounterpartyPBUID Memo") }],
    ["412", 104105, "412 415", { ...quoteIds, ...bondTerms }],
  ],
);

const status = binary("ExecID QuoteRespID PrivateQuote Side PriceType ValidUntilTime CashMargin");
const negotiatedStatus = { ...binary("BranchID OrderID"), ...status, ...binary("CounterpartyPBUID Memo"), Quotes };
const bondStatus = { ...binary("BranchID OrderID QuoteRejectText"), ...status, ...bondTerms, Quotes };

/** They answer a quote response too. */
const statuses = forms(
  { name: "QuoteStatusReport", from: "gateway", section: "4.6.2" },
  {
    ...report,
    ...binary(
      "QuoteMsgID AccountID QuoteReqID QuoteStatus QuoteRejectReason QuoteType BidPx OfferPx BidSize OfferSize",
    ),
  },
  [
    ["", 200406, "041", option],
    ["056", 200506, "056 057", negotiatedStatus],
    ["412", 204106, "412 413 415 416", bondStatus],
  ],
);

const responses = forms(
  { name: "QuoteResponse", from: "oms", section: "4.6.3" },
  {
    ...request,
    ...binary("ClOrdID AccountID BranchID QuoteRespID QuoteRespType Side ValidUntilTime QuoteType PriceType"),
    Quotes,
  },
  [
    ["057", 100510, "057", binary("CashMargin")],
    ["413", 104110, "413 416", { ...binary("CashMargin"), ...investor, ...settlement }],
  ],
);

const forwardedBond = { ...investor, ...counterparty, ...settlement };

const forwardedQuotes = forms(
  { name: "ForwardedQuote", from: "gateway", section: "4.6.4" },
  {
    ...report,
    ...binary(
      "OrderID ExecID ClOrdID AccountID QuoteReqID QuoteID QuoteRespID QuoteType BidPx OfferPx BidSize OfferSize",
      "PrivateQuote ValidUntilTime PriceType Memo",
    ),
  },
  [
    ["056", 200526, "056", binary("CashMargin CounterpartyPBUID")],
    ["412", 204126, "412 415", { ...binary("CashMargin"), ...forwardedBond, ...binary("MaxFloor MinQty") }],
  ],
);

const asked = binary("OrderQty Price Side ExpireTime QuoteType QuotePriceType Memo");
const askedOf = {
  ...binary("CashMargin"),
  CounterpartyPBUs: binaryGroup("NoCounterpartyPBU", binary("CounterpartyPBUID")),
};
const bondAsked = { ...investor, ...binary("SettlType SettlPeriod PreTradeAnonymity") };

const requests = forms(
  { name: "QuoteRequest", from: "oms", section: "4.7.1" },
  { ...request, ...binary("ClOrdID AccountID BranchID QuoteReqID QuoteRequestTransType PrivateQuote"), ...asked },
  [
    ["042", 100417, "042"],
    ["055", 100517, "055", askedOf],
    ["414", 104117, "414", { ...bondAsked, Counterparties }],
  ],
);

const acks = forms(
  { name: "QuoteRequestAck", from: "gateway", section: "4.7.2" },
  {
    ...report,
    ...binary(
      "OrderID ExecID ClOrdID AccountID BranchID QuoteReqID QuoteRequestTransType QuoteRequestType PrivateQuote",
      "QuoteRequestStatus QuoteRequestRejectReason",
    ),
    ...asked,
  },
  [
    ["055", 200517, "055", askedOf],
    ["414", 204117, "414", { ...bondAsked, ...binary("QuoteRequestRejectText"), Counterparties }],
  ],
);

const forwardedRequests = forms(
  { name: "ForwardedQuoteRequest", from: "gateway", section: "4.7.3" },
  {
    ...report,
    ...binary(
      "OrderID ExecID ClOrdID AccountID QuoteReqID QuoteRequestTransType QuoteRequestType QuoteRequestStatus",
      "PrivateQuote",
    ),
    ...asked,
  },
  [
    ["055", 200525, "055", binary("CashMargin CounterpartyPBUID")],
    ["414", 204125, "414", forwardedBond],
  ],
);

const contact = binary("Contactor ContactInfo");

const interests = forms(
  { name: "IOI", from: "oms", section: "4.8.1" },
  { ...request, ...binary("IOIID AccountID BranchID IOITransType Side IOIRefID IOIQty Price") },
  [["", 100509, "050", contact]],
);

const interestResponses = forms(
  { name: "IOIResponse", from: "gateway", section: "4.8.2" },
  {
    ...report,
    ...binary(
      "QuoteRespID QuoteRespType ExecType QuoteRejectReason IOIID IOIRefID IOITransType Side AccountID BranchID",
      "IOIQty Price",
    ),
  },
  [["", 200510, "050", contact]],
);

/** Table 3-3 lists the request for an option quote, but 4.7.1 does not say whether it has an extension. */
function withBasis(schema: Schema): Schema {
  return schema.msgType === "100417" ? { ...schema, basis: "unconfirmed" } : schema;
}

export const quoteMessages: readonly Schema[] = [
  ...quotes,
  ...statuses,
  ...responses,
  ...forwardedQuotes,
  ...requests.map(withBasis),
  ...acks,
  ...forwardedRequests,
  ...interests,
  ...interestResponses,
];
