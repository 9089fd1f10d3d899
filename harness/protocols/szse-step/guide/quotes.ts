/** 6.1.2 and 6.1.3: option quotes and indications of interest. */
import { message, type Schema } from "../../../wire/schema.ts";
import { optional, required } from "../../../wire/tag-value/fields.ts";
import { DOCUMENT } from "../../szse/guide.ts";
import { clientId, ioiTransType, quoteStatus } from "./types.ts";
import { ascii, price, quantity, side, text } from "../../szse/types.ts";
import { ApplID, ExecType, OwnerType, Parties, Text, TransactTime } from "./fields.ts";
import { exchangeId, inferred, number, numeric, refusal, report, security, shown } from "./fields.ts";

const QuoteMsgID = required(1166, clientId);
const QuoteType = shown(537, number);
const QuoteRejectReason = inferred(300, refusal);

const quote = {
  ...security,
  Parties,
  QuoteReqID: inferred(131, ascii(10)),
  BidPx: optional(132, price),
  OfferPx: inferred(133, price),
  BidSize: optional(134, quantity),
  OfferSize: inferred(135, quantity),
  BidPositionEffect: optional(8909, ascii()),
  OfferPositionEffect: inferred(8910, ascii()),
  Text,
};

export const Quote = message(
  { name: "Quote", msgType: "S", from: "oms", section: "6.1.2.1", basis: DOCUMENT, when: { ApplID: ["041"] } },
  { ApplID, QuoteMsgID, OwnerType, TransactTime, QuoteType, ...quote },
);

export const QuoteStatusReport = message(
  { name: "QuoteStatusReport", msgType: "AI", from: "gateway", section: "6.1.2.2", basis: DOCUMENT, when: Quote.when },
  {
    ...report,
    QuoteMsgID,
    OwnerType,
    TransactTime: inferred(60, TransactTime),
    QuoteType,
    QuoteStatus: shown(297, numeric(quoteStatus)),
    QuoteRejectReason,
    ...quote,
  },
);

const interest = {
  IOIID: required(23, clientId),
  IOITransType: shown(28, ioiTransType),
  IOIRefID: inferred(26, clientId),
  Side: shown(54, side),
  OwnerType,
  TransactTime,
  ...security,
  Parties,
  IOIQty: shown(27, quantity),
  Price: optional(44, price),
  // The examples put the contact in Text.
  Text,
  Contactor: inferred(10184, text(12)),
  ContactInfo: inferred(10185, text(30)),
};

export const IOI = message(
  { name: "IOI", msgType: "6", from: "oms", section: "6.1.3.1", basis: DOCUMENT, when: { ApplID: ["050"] } },
  { ApplID, ...interest },
);

export const IOIResponse = message(
  { name: "IOIResponse", msgType: "AJ", from: "gateway", section: "6.1.3.2", basis: DOCUMENT, when: IOI.when },
  {
    ...report,
    QuoteRespID: shown(693, exchangeId),
    QuoteRespType: shown(694, number),
    ExecType,
    QuoteRejectReason,
    ...interest,
  },
);

export const quoteMessages: readonly Schema[] = [Quote, QuoteStatusReport, IOI, IOIResponse];
