/** What the SSE documents say alike about sessions, streams and orders. */
import { say } from "../../base/wording.ts";
import { units } from "../../wire/decimal.ts";
import type { Citations, OrderCheck, OrderType, SessionTerms, Trading } from "../protocol.ts";
import { TRADING_RULES } from "../trading-rules.ts";
import { logoutTexts } from "./codes.ts";

/** 3.1 and 4.2.1. */
export const session: Omit<SessionTerms, "version"> = {
  gatewayId: "TDGW",
  heartbeatSeconds: { min: 5, max: 60 },
  silentIntervals: 2,
  graceSeconds: 5,
  logoutTexts,
};

export const limitOrder: OrderType = {
  name: "limit",
  terms: { OrdType: "2", TimeInForce: "0" },
  price: "limit",
  remainder: "rests",
};

export const places = { price: 5, quantity: 3, amount: 5 } as const;
export const price = (text: string): bigint => units(text, places.price);
export const quantity = (text: string): bigint => units(text, places.quantity);

export const trading = {
  places,
  ordStatus: { accepted: "0", partlyFilled: "1", filled: "2", cancelled: "4", rejected: "8" },
  sample: { pbu: "12345", account: "A000000001", creditAccount: "E000000001", branch: "01001" },
  // Orders and cancels of every business share one id space (3.2.4).
  idSpace: () => "",
} satisfies Partial<Trading>;

export const sideCheck: OrderCheck = {
  requirement: "order.values",
  name: "side",
  field: "Side",
  wanted: say("1 or 2", "1 或 2"),
  holds: ({ Side }, { trades }) => trades !== "book" || Side === "1" || Side === "2",
  counterexample: { Side: "9" },
};

export const quantityCheck: OrderCheck = {
  requirement: "order.values",
  name: "zero-quantity",
  field: "OrderQty",
  wanted: say("more than 0", "大于 0"),
  holds: ({ OrderQty }) => OrderQty > 0n,
  counterexample: { OrderQty: 0n },
};

/** Chapters 2 and 3, and the appendices, which are numbered alike in all four documents. */
export const citations: Citations = {
  "link.credentials": "2.1",
  "link.byte-stream": "2.1, 4.1",
  "link.intact": "2.1, 3.1.4",
  "frame.layout": "4.1",
  "frame.size": "4.1",
  "frame.checksum": "4.1, appendix 1",
  "frame.type": "4.1",
  "frame.refuse-oversize": "appendix 3 (5000)",
  "frame.refuse-checksum": "appendix 3 (5001)",
  "frame.refuse-type": "appendix 3 (5008)",
  "frame.internal-error": "appendix 3 (5007)",
  "field.required": "4.3",
  "field.clock": "4.2 to 4.4",
  "field.unique": "4.3, 4.4",

  "logon.first": "3.1.1, 3.1.4",
  "logon.wait": "3.1.1",
  "logon.once": "2.1",
  "logon.identity": "4.2.1",
  "logon.close-on-refusal": "3.1.1",
  "logon.reply": "3.1.1",
  "logon.echo": "4.2.1",
  "logon.reply-values": "4.2.1",
  "logon.refuse-target": "4.2.1, appendix 3 (5005)",
  "logon.refuse-other-first": "3.1.1, appendix 3 (5012)",
  "logon.refuse-second": "2.1, appendix 3 (5003)",
  "logon.again": "2.1, 3.1.3, 3.3",
  "logon.time-limit": "3.1.4, appendix 3 (5004)",
  "logon.refusal-limit": "3.1.4",
  "logon.not-ready": "3.1.4, appendix 3 (5006)",
  "heartbeat.interval": "3.1.3",
  "heartbeat.obey": "3.1.3",
  "heartbeat.send": "3.1.3",
  "heartbeat.patience": "3.1.3",
  "heartbeat.any-message": "3.1.3",
  "heartbeat.timeout": "3.1.3, appendix 3 (5002)",
  "logout.answer": "3.1.2",
  "logout.silence": "3.1.2",
  "logout.final": "3.1.2",
  "logout.close": "3.1.2",
  "logout.wait": "3.1.2",
  "logout.time-limit": "3.1.4",
  "logout.text": "appendix 3",
  "session.slow-reader": "3.1.4",
  "session.back-end-lost": "3.1.4, 3.3",

  "order.answer": "3.2",
  "order.business": "3.2.1",
  "order.outcome": "3.2, 3.2.3",
  "order.follow": "3.2, 3.2.4, 3.4",
  "order.refuse-business": "appendix 3 (4012)",
  "order.refuse-values": "3.2, 4.3",
  "order.member": "appendix 2",
  "order.lifecycle": "3.2, 3.2.2",
  "cancel.succeeds": "3.2.1, 3.2.2",
  "cancel.fails": "3.2.2",
  "duplicate.refuse": "3.2.4",
  "duplicate.scope": "3.2.4",
  "duplicate.avoid": "3.2.4",

  "platform.announce": "3.2.3",
  "platform.notify": "3.2.3",
  "platform.refuse": "3.2.3",
  "platform.pre-open": "3.2.3",
  "platform.timetable": "2.2, 3.2.3",
  "platform.obey": "3.2.3",

  "stream.announce": "3.2.5",
  "stream.long": "3.2.5",
  "stream.own": "3.2.5",
  "stream.index": "3.2.5",
  "stream.independent": "3.2.5",
  "stream.replay": "3.2.5, 3.3",
  "sync.reply": "3.2.5",
  "sync.first": "3.2.5",
  "sync.from-index": "3.2.5",
  "sync.ahead": "3.2.5",
  "sync.refuse-index": "appendix 3 (5013)",
  "sync.refuse-pbu": "appendix 3 (5011)",
  "sync.refuse-partition": "appendix 3 (5010)",
  "sync.per-stream": "3.2.5",
  "sync.all": "3.2.5",
  // Only the auction documents say when a stream ends.
  "end.at-close": { section: "3.2.5", level: "should" },
  "end.replay": "3.2.5",
  "subscription.deliver": "3.4",
  "subscription.sync": "3.2.5, 3.4",
  "subscription.limits": "3.4, appendix 2",
  "subscription.priority": "3.4",

  "day.complete": "3.2, 3.2.2, 3.2.4",
  "day.volume": "3.2.4, 3.2.5",
  "trade.priority": { section: "3.2.2", basis: TRADING_RULES },
  "recovery.keep": "3.3",
  "recovery.no-gap": "3.3",
  "recovery.retry": "3.1.4, 3.3",
  "recovery.standby": "3.1.4, 3.4",
  "recovery.reports-first": "3.3",
  "recovery.orders": "3.2.4, 3.2.5, 3.3",
  "recovery.same-id": "3.2.4, 3.3",
};
