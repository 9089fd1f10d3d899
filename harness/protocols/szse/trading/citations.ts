/** Where SZSE's documents make each requirement. A section is of the wire's own specification 1.32, unless it says not. */
import { say } from "../../../base/wording.ts";
import type { RequirementId } from "../../../catalogue/index.ts";
import { lfixtCitations } from "../../lfixt/citations.ts";
import type { Citation, Citations } from "../../protocol.ts";
import { TRADING_RULES } from "../../trading-rules.ts";
import { guide } from "../guide.ts";
import { codeTable, currentGuide } from "./documents.ts";
import type { TradingEdition } from "./terms.ts";

type Wire = "binary" | "step";
type Detailed = Exclude<Citation, string>;

const inGuide = (section: string): Detailed => ({ section, document: currentGuide });
const inFirstGuide = (section: string): Detailed => ({ section, document: guide });
const byFaq = (section: string): Detailed => ({
  section,
  basis: say("SZSE's FAQ of March 2016", "深交所 2016 年 3 月常见问题解答"),
});
const inferred = (section: string): Detailed => ({
  section,
  level: "should",
  basis: say("inference; unconfirmed", "推断，未经证实"),
});

function each(citation: Citation, ids: readonly RequirementId[]): Citations {
  return Object.fromEntries(ids.map((id) => [id, citation]));
}

const binarySession: Citations = {
  ...each("4.3", ["link.byte-stream", "frame.layout", "frame.checksum"]),
  ...each("2.2.1", ["logon.first", "logon.wait", "logon.reply"]),
  ...each("2.2.2", ["heartbeat.send", "heartbeat.patience", "heartbeat.any-message", "heartbeat.timeout"]),
  "logout.answer": "2.2.3",
  "logout.silence": byFaq("2.2.3"),
  "logon.single": "2.1.3",
  "logon.pause": "2.2.1",
  "extension.fields": "4.1",
};

const LFIXT = "2.2, with LFIXT 1.00";

const stepSession: Citations = {
  ...lfixtCitations("2.2"),
  ...each(LFIXT, ["link.byte-stream", "frame.layout", "frame.checksum", "logon.first", "logon.wait", "logon.reply"]),
  ...each(LFIXT, ["heartbeat.send", "heartbeat.patience", "heartbeat.any-message", "heartbeat.timeout"]),
  ...each(LFIXT, ["heartbeat.echo", "logout.silence", "step.no-reset", "step.required-time"]),
  ...each(inGuide("5.6.4"), ["logon.once", "step.garbled", "step.sequence", "step.second-logon", "step.reject"]),
  "logon.single": "2.1.3",
  "step.drop-in-silence": inGuide("5.6.3"),
  // A Logout before a close is "recommended, not required".
  "logout.answer": { ...inGuide("5.6.3"), level: "should" },
};

/** What every edition demands. `at` chooses between Binary's section and STEP's. */
function common(at: (binary: string, step: string) => string): Citations {
  const [order, report, types] = [at("4.5.1", "4.2.1"), at("4.5.4, 4.5.5", "4.2.4"), at("4.5.1.1", "4.2.1")];
  return {
    "link.secure-network": "2.1.4",
    "layout.unconfirmed": inferred("4.1"),
    "frame.type": "3.2",
    "field.text": "6.1",
    "field.values": "6.1, 6.3",
    "field.required": order,
    "field.clock": "6.3",
    "field.unique": "6.3",
    "extension.types": "4.1",
    ...each(inGuide("5.1"), ["logon.identity", "logon.keep-out", "logon.reply-values"]),
    "logon.version-form": "2.1.1, 6.2",
    "logout.status": inGuide("5.5"),

    ...each(order, ["order.send", "order.values", "order.fixed-values"]),
    ...each("3.4.1, 7.1.1", ["order.outcome", "order.answer", "order.rejected"]),
    "order.business": "3.2",
    "order.refuse-business": "3.3",
    "order.own-platform": inGuide("4.3"),
    ...each(types, ["order.type", "margin.tags", "margin.forced", "market.own-best", "market.counterparty-best"]),
    ...each(types, ["market.immediate-or-cancel", "market.best-five-cancel", "market.fill-or-kill"]),
    "order.echo": report,
    "order.echo-inferred": inferred(report),
    "order.user-info": byFaq(report),
    "order.answer-values": inferred(report),
    "order.lasting-ids": "6.3",
    ...each("7.1, 7.2", ["order.status", "order.follow", "day.complete"]),
    ...each("7.1", ["order.lifecycle", "order.progress"]),
    "day.volume": "3.15",
    ...each("7.1.1", ["trade.quantity", "trade.price", "trade.order-id", "trade.read"]),
    "trade.priority": { section: types, basis: TRADING_RULES },
    "trade.none": "3.4.1",
    "trade.unique-id": "6.3",
    "trade.any-id-order": inFirstGuide("4.2.5"),
    "cancel.succeeds": "7.1.2",
    ...each("7.1.3 to 7.1.5", ["cancel.fails", "cancel.status"]),
    "cancel.quantity": "7.1.3",
    "cancel.other-terms": inferred(at("4.8.1, 4.9.1, 4.10.1", "4.5.1, 4.6.1, 4.7.1")),
    "cancel.repeat": { section: "2", document: codeTable, level: "should" },
    ...each(inFirstGuide("4.2.4"), ["duplicate.refuse", "duplicate.scope", "duplicate.by-business"]),
    ...each(inFirstGuide("4.2.4"), ["duplicate.avoid", "recovery.same-id"]),
    "quote.trade": "3.5.1",
    "quote.replace": "3.5.2",
    "capture.states": "7.2.1",
    ...each(at("4.5.5.2", "4.2.4"), ["repo.maturity-date", "repo.maturity-report", "repo.maturity-sent"]),
    "etf.components": at("4.5.4.7", "4.2.4"),

    ...each("5.3", ["platform.announce", "platform.notify"]),
    "platform.refuse": inGuide("4.8"),
    "platform.id-stays-free": { section: "2", document: codeTable },
    "platform.timetable": "3.1",
    "platform.obey": { ...inGuide("4.3"), level: "must" },
    ...each("3.15", ["stream.index", "stream.replay", "stream.long", "sync.patience"]),
    "stream.notices": at("3.15, 4.1", "4.1, 5.6"),
    ...each("5.2", ["sync.first", "sync.from-index"]),
    "sync.all": "3.15, 5.2",
    "sync.index-limit": { section: "5.2", role: "oms" },
    ...each("5.4", ["end.send", "end.final"]),
    "end.index": inferred("5.4"),
    ...each(inGuide("4.4"), ["recovery.keep", "recovery.orders"]),
    "recovery.no-gap": "3.15",
    ...each(inferred("3.15"), ["recovery.repeats", "recovery.persist"]),
  };
}

/** These came with partitions, in 1.10. */
const partitioned: Citations = {
  "logon.version": { section: "2.1.1", level: "should" },
  "stream.announce": "5.5",
  "stream.own": "3.15",
  "stream.independent": "3.15, 5.2",
  "sync.distinct": "5.2",
  ...each("3.15", ["sync.ahead", "sync.refuse-whole", "sync.again", "end.replay"]),
  ...each("5.4", ["end.index", "end.read"]),
};

/** These need businesses, fields or codes that the guide of 2014 lacks. */
function current(at: (binary: string, step: string) => string): Citations {
  return {
    "logon.version": "2.1.1",
    "field.characters": "6.1",
    "stream.reporting-pbu": "3.16",
    "platform.identity": "2.1.3, 5.3 to 5.5",
    "order.answer-values": at("4.5.3 to 4.9.4, 5.1, 7.2", "4.2.3 to 4.6.4, 5.1, 7.2"),
    "order.no-reason": at("4.5.4, 6.1", "4.2.4"),
    ...each("3.2", ["order.members-only", "option.inquiry"]),
    "order.by-business": at("3.2, 4.5.1", "3.2, 4.2.1"),
    "order.extension": at("4.5.1", "4.2.1"),
    "order.reject-code": { section: "2", document: codeTable },
    "cancel.repeat": { section: "2", document: codeTable },
    "order.unsolicited": at("4.5.4.19, 6.3", "4.2.4, 4.11.2"),
    "margin.query": at("4.13.2", "4.10.2"),
    "margin.new-items": "4.1",
    ...each(at("4.5.4.16", "4.2.4"), ["connect.reasons", "connect.pass-reasons"]),
    "bidding.copies": at("4.5.4.19", "4.2.4"),
    "capture.two-party": "3.9.2, 7.2.2",
    "capture.forwarded": "7.2.3, 7.2.4",
    "inquiry.states": "7.3",
    "inquiry.expiry": "3.7",
    "quote.click": "3.6",
    "quote.withdraw": at("3.5.3, 4.6.1", "3.5.3, 4.3.1"),
    "business.recovery": "3.15, 7.2, 7.3",
    "bidding.cancel-later": at("4.5.2", "4.2.2"),
    "etf.other-market": at("4.5.1.19", "4.2.1"),
    "etf.shortfall": at("4.5.4.7", "4.2.4"),
    ...each(at("5.6", "5.7"), ["platform.session", "platform.new-session", "platform.session-change"]),
  };
}

export function citationsOf(wire: Wire, edition: TradingEdition): Citations {
  const at = (binary: string, step: string): string => (wire === "binary" ? binary : step);
  return {
    ...(wire === "binary" ? binarySession : stepSession),
    ...common(at),
    ...(edition !== "unpartitioned" && partitioned),
    ...(edition === "1.32" && current(at)),
    ...(edition === "1.32" && wire === "step" && { "step.party-roles": "4.2.1, 6.4", "step.placeholder": "5.6" }),
  };
}
