/** 4.3 to 4.5: quotes, responses to them, requests for them, and indications of interest. */
import { message, type Schema } from "../../../wire/schema.ts";
import { optionalGroup, step } from "../../szse/dictionary/layouts.ts";
import { CounterInfos, instrument, Parties, PartiesWithSubIds, report, RootParties } from "./components.ts";

const quoted = {
  ...instrument,
  Parties: PartiesWithSubIds,
  CounterInfos,
  ...step("BidPx? OfferPx? BidSize? OfferSize?"),
};
const Quotes = optionalGroup(10199, "NoQuote", step("QuoteID QuotePrice QuoteQty"));

const Quote = message(
  { name: "Quote", msgType: "S", from: "oms", section: "4.3.1" },
  {
    ...step("ApplID QuoteMsgID OwnerType TransactTime? QuoteReqID? QuoteType?"),
    ...quoted,
    ...step(
      "BidPositionEffect? OfferPositionEffect? QuoteID? QuoteRespID? PrivateQuote? ValidUntilTime? PriceType?",
      "CashMargin? Memo? SettlType? SettlPeriod? PreTradeAnonymity? MaxFloor? MinQty? Text?",
    ),
  },
);

const QuoteStatusReport = message(
  { name: "QuoteStatusReport", msgType: "AI", from: "gateway", section: "4.3.2" },
  {
    ...report,
    ...step(
      "QuoteMsgID OwnerType QuoteReqID? QuoteType? QuoteStatus? QuoteRejectReason? QuoteRejectText? TransactTime?",
    ),
    ...quoted,
    ...step(
      "BidPositionEffect? OfferPositionEffect? OrderID? ExecID? QuoteRespID? Side? PriceType? ValidUntilTime?",
      "PrivateQuote? CashMargin? Memo? SettlType? SettlPeriod? PreTradeAnonymity? MaxFloor? MinQty?",
    ),
    Quotes,
    ...step("Text?"),
  },
);

const QuoteResponse = message(
  { name: "QuoteResponse", msgType: "AJ", from: "oms", section: "4.3.3" },
  {
    ...step("ApplID QuoteRespID ClOrdID OwnerType TransactTime? QuoteType?"),
    ...instrument,
    Parties: PartiesWithSubIds,
    ...step("QuoteRespType? Side? ValidUntilTime? CashMargin? PriceType? SettlType? SettlPeriod?"),
    Quotes,
    ...step("Text?"),
  },
);

const ForwardedQuote = message(
  { name: "ForwardedQuote", msgType: "S", from: "gateway", section: "4.3.4" },
  {
    ...report,
    ...step("ClOrdID OwnerType QuoteReqID? QuoteID QuoteType? TransactTime?"),
    ...quoted,
    ...step(
      "OrderID? ExecID QuoteRespID? PriceType? ValidUntilTime? PrivateQuote? CashMargin? Memo? SettlType?",
      "SettlPeriod? MaxFloor? MinQty? Text?",
    ),
  },
);

/** No business sends it yet, so Binary has no MsgType for it. */
const ForwardedQuoteResponse = message(
  {
    name: "ForwardedQuoteResponse",
    msgType: "AJ",
    from: "gateway",
    section: "4.3.5",
    when: { ApplID: ["057", "413", "416"] },
  },
  {
    ...report,
    ...step("QuoteID OwnerType QuoteRespID? ClOrdID? QuoteType? TransactTime?"),
    ...instrument,
    Parties,
    ...step(
      "BidPx? OfferPx? BidSize? OfferSize? OrderQty Side Price? OrderID? ExecID PriceType? ValidUntilTime?",
      "CashMargin? Text?",
    ),
  },
);

const asked = {
  ...step("QuoteReqID ClOrdID QuoteType? OwnerType TransactTime?"),
  ...instrument,
  RootParties,
  CounterInfos,
  ...step("OrderQty Side Price?"),
};
const askedTerms = step("PrivateQuote? ExpireTime? QuotePriceType? Memo? CashMargin? SettlType? SettlPeriod?");
const askedOf = {
  ...step("PreTradeAnonymity?"),
  // Table 4-15 marks it Y, but a request for a bond quote names no PBU.
  CounterpartyPBUs: optionalGroup(10223, "NoCounterpartyPBU", step("CounterpartyPBUID")),
  ...step("Text?"),
};
const askedStatus = step("OrderID? ExecID QuoteRequestTransType? QuoteRequestType QuoteRequestStatus");

const QuoteRequest = message(
  { name: "QuoteRequest", msgType: "R", from: "oms", section: "4.4.1" },
  { ...step("ApplID"), ...asked, ...step("QuoteRequestTransType?"), ...askedTerms, ...askedOf },
);

const QuoteRequestAck = message(
  { name: "QuoteRequestAck", msgType: "R", from: "gateway", section: "4.4.2" },
  {
    ...report,
    ...asked,
    ...askedStatus,
    ...step("QuoteRequestRejectReason QuoteRequestRejectText?"),
    ...askedTerms,
    ...askedOf,
  },
);

const ForwardedQuoteRequest = message(
  { name: "ForwardedQuoteRequest", msgType: "R", from: "gateway", section: "4.4.3", when: { QuoteRequestType: [102] } },
  { ...report, ...asked, ...askedStatus, ...askedTerms, ...step("Text?") },
);

const interest = { ...step("IOIID IOITransType IOIRefID? Side OwnerType TransactTime?"), ...instrument, Parties };
const contact = step("Price? Contactor? ContactInfo? Text?");

const IOI = message(
  { name: "IOI", msgType: "6", from: "oms", section: "4.5.1" },
  { ...step("ApplID"), ...interest, ...step("IOIQty?"), ...contact },
);

const IOIResponse = message(
  { name: "IOIResponse", msgType: "AJ", from: "gateway", section: "4.5.2" },
  {
    ...report,
    ...step("QuoteRespID QuoteRespType ExecType QuoteRejectReason? RejectText?"),
    ...interest,
    ...step("IOIQty"),
    ...contact,
  },
);

export const quoteMessages: readonly Schema[] = [
  Quote,
  QuoteStatusReport,
  QuoteResponse,
  ForwardedQuote,
  QuoteRequest,
  QuoteRequestAck,
  ForwardedQuoteRequest,
  IOI,
  IOIResponse,
  ForwardedQuoteResponse,
];
