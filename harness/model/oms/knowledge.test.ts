import { expect, test } from "vitest";
import { defaultProfile } from "../../protocols/profile.ts";
import { loadProtocol } from "../../protocols/protocols.ts";
import { OmsKnowledge } from "./knowledge.ts";
import { wrongTerms } from "./terms.ts";

const [auction, bond] = await Promise.all([loadProtocol("sse-auction"), loadProtocol("sse-bond")]);
const terms = { BizID: "100010", SecurityID: "600000", Side: "1", Price: 1_000_000n, OrderQty: 500_000n, OrdType: "2" };
const order = { kind: "order", BizPbu: "12345", ClOrdID: "A000000001", Account: "A1", TimeInForce: "0", ...terms };
const report = (kind, ReportIndex, more) => ({ ...order, kind, Pbu: "12345", SetID: "1", ReportIndex, ...more });
const fill = { LastPx: 1_000_000n, LastQty: 100_000n, GrossTradeAmt: 100_000_000n };

function viewAfter(messages, { protocol = auction, sent = order, copies = 1 } = {}) {
  const knowledge = new OmsKnowledge(protocol, defaultProfile(protocol));
  for (let copy = 0; copy < copies; copy++) knowledge.sent(sent);
  for (const message of messages) knowledge.delivered(message);
  return knowledge.viewOf(sent);
}

test("equal fills both count, and a repeat or another PBU's fill does not", () => {
  const others = report("trade", 1n, { ...fill, Pbu: "12348", BizPbu: "12348" });
  const fills = [2n, 3n, 2n].map((index) => report("trade", index, fill));
  expect(viewAfter([report("accepted", 1n), ...fills, others])).toEqual({
    statuses: ["open"],
    filled: 200_000n,
    amount: 200_000_000n,
  });
});

test("CxlQty ends a market order, and means nothing to a limit order", () => {
  const messages = [report("accepted", 1n, { CxlQty: 400_000n }), report("trade", 2n, fill)];
  expect(viewAfter(messages).statuses).toEqual(["open"]);
  expect(viewAfter(messages, { sent: { ...order, OrdType: "1" } }).statuses).toEqual(["cancelled"]);
});

test("the reject of a second copy may be misread only where a duplicate has no code, and only for a time", () => {
  const duplicate = { ...order, kind: "orderReject", OrdRejReason: 11270 };
  expect(viewAfter([duplicate], { copies: 2 }).statuses).toContain("rejected");
  expect(viewAfter([duplicate], { copies: 2, protocol: bond }).statuses).not.toContain("rejected");
  expect(viewAfter([report("accepted", 1n), duplicate], { copies: 2 }).statuses).toEqual(["open"]);
});

test("an order may not gain a credit tag, or carry a PBU that the profile does not give", () => {
  const profile = { ...defaultProfile(auction), pbu: "54321" };
  expect(wrongTerms(auction, defaultProfile(auction), terms, order)).toEqual({});
  expect(wrongTerms(auction, profile, terms, { ...order, CreditTag: "RZ" })).toEqual({
    CreditTag: "",
    BizPbu: "54321",
  });
});
