/** SSE TDGW (options) 1.0: the notes in the tables of 4.3.1 and 4.4. */
import type { Fields } from "../../wire/schema.ts";
import { ANSWERS, computed, constant, each, echo, entryTime, free, judgedBy, listed } from "../fields/table.ts";
import { meaningless, now, REPORTS, REQUESTS, required, terms, type FieldTable } from "../fields/table.ts";
import { BUY } from "../message.ts";
import { sseFields } from "../sse/fields.ts";
import { sameValue } from "../../wire/same-value.ts";

const SIDES = ["Bid", "Offer"] as const;
const QUOTE = SIDES.flatMap((side) => ["Px", "Size", "PositionEffect"].map((term) => side + term));
const RESPONSES = ["accepted", "execRejected"] as const;

const ofItsOrder = { requirement: "cancel.account", orBlank: false } as const;

const isMarket = ({ OrdType }: Fields): boolean => OrdType === "1" || OrdType === "K";
const isPlainLimit = ({ OrdType, TimeInForce }: Fields): boolean => OrdType === "2" && TimeInForce === "0";
const isOf =
  (business: string) =>
  ({ BizID }: Fields): boolean =>
    BizID === business;

const envelopes: FieldTable = [
  { fields: { MsgType: listed, ...each(["PartyID", "PartyRole"], judgedBy("step.parties")) } },
  { fields: each(["QuoteMsgID", "MarginReqmtInqID", "UnderlyingSecurityID"], judgedBy("options.envelope")) },
  // An envelope is read alone only where its text is of no known structure.
  { fields: each(["ReqStepText", "ExecRptStepText"], judgedBy("frame.layout")) },
  { kinds: ["orderReject"], fields: { RespStepText: free("4.4.2") } },
  { kinds: ["sync"], fields: { NextRptIndex: judgedBy("recovery.no-gap"), Remark: meaningless("4.5.3") } },
  { kinds: ["sync"], fields: each(["Pbu", "SetID"], judgedBy("sync.all")) },
  { kinds: ["syncReply"], fields: each(["Pbu", "SetID", "NextRptIndex", "Remark"], judgedBy("sync.reply")) },
];

const orders: FieldTable = [
  ...terms(["PositionEffect", "CoveredOrUncovered", "ExerciseMethod", "SecondaryOrderID", "Legs", ...QUOTE]),
  ...terms(["SubAccount", "MarginAccount"]),
  { kinds: REQUESTS, fields: each(["Account", "SubAccount", "MarginAccount"], required) },
  { kinds: ["cancel"], fields: { Account: { is: "asked", required: true, asInOrder: ofItsOrder } } },
  { kinds: ANSWERS, fields: { TransactTimeOnly: now, OrigTime: entryTime } },
  { kinds: [...REPORTS, "order"], when: isMarket, fields: { Price: meaningless("4.3.1.1") } },
  { kinds: REQUESTS, when: isOf("OCE"), fields: { SecurityID: free("4.3 (note 2)") } },
  { when: ({ Side, Legs }) => Side === "C" && sameValue(Legs, []), fields: { Legs: free("4.3.1.2") } },

  { kinds: RESPONSES, fields: { OrigClOrdID: constant("") } },
  { kinds: ["accepted"], fields: { OrdRejReason: constant(0) } },
  { kinds: ["cancelled"], fields: { OrdRejReason: constant(0) } },
  { kinds: [...RESPONSES, "cancelled"], fields: { DiscretionPrice: free("4.4.1.1") } },
  { kinds: ["accepted"], fields: { CxlQty: judgedBy("market.immediate-or-cancel") } },
  {
    kinds: ["accepted"],
    when: ({ OrdType }) => OrdType === "K",
    fields: each(["LeavesQty", "DiscretionPrice"], judgedBy("market.to-limit")),
  },
  { kinds: ["execRejected"], fields: each(["CxlQty", "LeavesQty"], free("4.4.1.1")) },
  { kinds: RESPONSES, when: isPlainLimit, fields: { CxlQty: constant(0n) } },
  { kinds: ["execRejected", "cancelled", "cancelRejected"], fields: { OrdCnfmID: free("4.4.1") } },
  { kinds: ["cancelRejected"], fields: { CxlRejResponseTo: listed } },

  { schemas: ["MultipleLegReport"], fields: { SecondaryOrderID: judgedBy("options.split") } },
  { schemas: ["MultipleLegReport"], when: ({ Side }) => Side === "C", fields: { SecondaryOrderID: echo } },
  {
    kinds: ["trade"],
    when: ({ SecurityID }) => SecurityID === "ZBD",
    fields: { SecondaryOrderID: meaningless("4.4.1.9") },
  },
  { kinds: ["queryReply"], fields: each(["OrdRejReason", "MarginAmts"], judgedBy("query.reply")) },
  { kinds: ["queryReply"], fields: { CxlRejReason: judgedBy("options.envelope") } },
];

const quotes: FieldTable = [
  {
    schemas: ["QuoteCancel"],
    fields: each(["BidPx", "OfferPx", "BidPositionEffect", "OfferPositionEffect"], meaningless("4.3.1.10")),
  },
  { kinds: REPORTS, fields: { Orders: judgedBy("quote.replace") } },
  ...SIDES.map((side) => ({
    kinds: RESPONSES,
    when: (response: Fields) => response[`${side}Size`] === 0n,
    fields: { [`${side}Px`]: constant(0n) },
  })),
  {
    schemas: ["QuoteCancelResponse"],
    fields: { ...each([...QUOTE, "OrdCnfmID"], meaningless("4.4.1.11")), Orders: judgedBy("quote.cancel-side") },
  },
  { schemas: ["QuoteCancelResponse"], kinds: ["cancelRejected"], fields: { OrdStatus: constant("8", "order.status") } },
  {
    kinds: ["trade"],
    when: isOf("OQO"),
    fields: {
      PositionEffect: computed(
        ({ answer, request }) => request[answer["Side"] === BUY ? "BidPositionEffect" : "OfferPositionEffect"],
        "order.echo",
      ),
      // 4.3.1.9, note 2.
      CoveredOrUncovered: constant(""),
    },
  },
];

export const fields: FieldTable = [...sseFields, ...envelopes, ...orders, ...quotes];
