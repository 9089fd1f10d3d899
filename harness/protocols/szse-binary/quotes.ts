/** 7.1.2 and 7.1.3: option quotes and indications of interest. ContractAccountCode and Contactor came after the guide. */
import { message, type Schema } from "../../wire/schema.ts";
import { ONE } from "../szse/guide.ts";
import * as trading from "../szse/trading-types.ts";
import { ascii, price, quantity, side, text } from "../szse/types.ts";
import { report, request } from "./prefixes.ts";

const { accountId, branchId, byte, clientId, exchangeId, execType, ioiTransType, quoteStatus, refusal } = trading;

const quoteIds = { QuoteMsgID: clientId, AccountID: accountId, QuoteReqID: ascii(10) };
const quoteTerms = {
  QuoteType: byte,
  BidPx: price,
  OfferPx: price,
  BidSize: quantity,
  OfferSize: quantity,
  BidPositionEffect: ascii(),
  OfferPositionEffect: ascii(),
  ContractAccountCode: ascii(6),
};

/** The guide prints MsgType 104105, which today is the bond quote. */
export const Quote = message(
  { name: "Quote", msgType: "100405", from: "oms", section: "7.1.2.1", basis: ONE, when: { ApplID: ["041"] } },
  { ...request, ...quoteIds, ...quoteTerms },
);

export const QuoteStatusReport = message(
  { name: "QuoteStatusReport", msgType: "200406", from: "gateway", section: "7.1.2.2", basis: ONE, when: Quote.when },
  { ...report, ...quoteIds, QuoteStatus: quoteStatus, QuoteRejectReason: refusal, ...quoteTerms },
);

const interest = { IOIQty: quantity, Price: price, Contactor: text(12), ContactInfo: text(30) };

export const IOI = message(
  { name: "IOI", msgType: "100509", from: "oms", section: "7.1.3.1", basis: ONE, when: { ApplID: ["050"] } },
  {
    ...request,
    IOIID: clientId,
    AccountID: accountId,
    BranchID: branchId,
    IOITransType: ioiTransType,
    Side: side,
    IOIRefID: clientId,
    ...interest,
  },
);

/** The guide prints MsgType 2005010. */
export const IOIResponse = message(
  { name: "IOIResponse", msgType: "200510", from: "gateway", section: "7.1.3.2", basis: ONE, when: IOI.when },
  {
    ...report,
    QuoteRespID: exchangeId,
    QuoteRespType: byte,
    ExecType: execType,
    QuoteRejectReason: refusal,
    IOIID: clientId,
    IOIRefID: clientId,
    IOITransType: ioiTransType,
    Side: side,
    AccountID: accountId,
    BranchID: branchId,
    ...interest,
  },
);

export const quoteMessages: readonly Schema[] = [Quote, QuoteStatusReport, IOI, IOIResponse];
