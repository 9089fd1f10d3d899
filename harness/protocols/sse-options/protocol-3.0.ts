/** SSE's new options system: interface 1.0, with the changes that chapter 2 of its guide 3.0 lists. */
import { say } from "../../base/wording.ts";
import type { Fields } from "../../wire/schema.ts";
import { constant, computed, echoOfCancel, type FieldTable } from "../fields/table.ts";
import { fieldsOf, type AnyFields, type AnyMessage } from "../message.ts";
import type { Business, Citation, MessageCheck, OrderCheck, Protocol } from "../protocol.ts";
import { optionsRejects } from "../sse/reject-codes/options.ts";
import { fields as previousFields } from "./fields.ts";
import { protocol as previous } from "./protocol.ts";
import { wire } from "./wire-3.0.ts";

const guide = {
  title: say("SSE new options system guide", "上海证券交易所新一代期权交易系统若干技术调整市场参与者技术实施指南"),
  version: "3.0",
};
const item = (number: number): Citation => ({ document: guide, section: `2.${number}` });

const BUSINESS_CLOSED = 10740;

// Item 2.
const SIDES = [
  { size: "BidSize", flag: "BidPositionEffect" },
  { size: "OfferSize", flag: "OfferPositionEffect" },
] as const;
const isFlag = (flag: unknown): boolean => flag === "O" || flag === "C";
const flagOrBlank = (flag: unknown): string => (flag === "O" || flag === "C" ? flag : "");

const liveFlags: OrderCheck = {
  requirement: "order.values",
  name: "quote-without-flag",
  field: "BidPositionEffect",
  wanted: say("O or C on each side that has a size", "有数量的每一方均填 O 或 C"),
  holds: (order, { trades }) =>
    trades !== "quote" || SIDES.every(({ size, flag }) => !order[size] || isFlag(order[flag])),
  counterexample: { BidPositionEffect: "" },
  business: "quote",
};

// Item 12.
const closedBusiness: MessageCheck = {
  requirement: "order.business-closed",
  judge({ schema }, message) {
    const { OrdRejReason, CxlRejReason } = fieldsOf(message);
    if (schema.from !== "gateway" || message.kind === "queryReply") return undefined;
    if (OrdRejReason !== BUSINESS_CLOSED && CxlRejReason !== BUSINESS_CLOSED) return undefined;
    return (
      schema.name === "OrderReject" || {
        field: "MsgType",
        wanted: say("22: this code comes in an Order Request Reject", "22：该错误码应在申报拒绝中返回"),
      }
    );
  },
};

const fields: FieldTable = [
  ...previousFields,
  ...SIDES.map(({ size, flag }) => ({
    schemas: ["QuoteResponse"],
    when: (response: Fields) => response[size] === 0n,
    fields: { [flag]: computed(({ request }) => flagOrBlank(request[flag]), "quote.idle-side") },
  })),
  ...SIDES.map(({ flag }) => ({
    schemas: ["Quote", "QuoteCancel"],
    when: (request: Fields) => !isFlag(request[flag]),
    fields: { [flag]: constant("", "quote.idle-flag") },
  })),
  // Item 10.
  { kinds: ["cancelled"], fields: { OwnerType: { ...echoOfCancel, requirement: "cancel.owner-type" } } },
];

/** Item 5. The reference gateway has two trading hosts, each with a partition, and the offsets of the guide's example. */
const PARTITIONS = ["310", "320"];
const FIRST_OFFSET = 300_000_000_000n;
const OFFSET_STEP = 100_000_000_000n;

function fromNewSystem(answer: AnyMessage): AnyFields {
  const host = BigInt((Number(answer.SecurityID) || 0) % PARTITIONS.length);
  const offset = (id?: string): string | undefined =>
    id && String(FIRST_OFFSET + host * OFFSET_STEP + BigInt(id)).padStart(id.length, "0");
  const ids = { OrdCnfmID: offset(answer.OrdCnfmID), TrdCnfmID: offset(answer.TrdCnfmID) };
  if (answer.BizID !== "OQO") return ids;
  return {
    ...ids,
    BidPositionEffect: flagOrBlank(answer.BidPositionEffect),
    OfferPositionEffect: flagOrBlank(answer.OfferPositionEffect),
  };
}

function onNewSystem(business: Business): Business {
  if (business.trades === "query") return business;
  return {
    ...business,
    partitions: PARTITIONS,
    // A combination's trade id keeps its old form.
    adds: (answer, serial) => ({ ...fromNewSystem(answer), ...business.adds?.(answer, serial) }),
  };
}

export const protocol: Protocol = {
  ...previous,
  ...wire,
  codes: { ...previous.codes, businessClosed: BUSINESS_CLOSED },
  rejectCodes: optionsRejects,
  messageChecks: [...(previous.messageChecks ?? []), closedBusiness],
  trading: {
    ...previous.trading,
    businesses: previous.trading.businesses.map(onNewSystem),
    checks: [...previous.trading.checks, liveFlags],
    fields,
  },
  citations: {
    ...previous.citations,
    "logon.frozen-pbu": item(1),
    "quote.idle-side": item(2),
    "quote.idle-flag": item(2),
    "options.funds": { document: guide, section: "2.3, 2.4" },
    "stream.any-partition": item(5),
    "options.host-ids": item(5),
    "duplicate.across-businesses": item(9),
    "cancel.owner-type": item(10),
    "order.business-closed": item(12),
  },
};
