import { describe, expect, test } from "vitest";
import { inspect } from "../../wire/inspect.ts";
import { stepFrame } from "../szse/testing/frames.ts";
import { basisOf } from "../wire-protocol.ts";
import { wire } from "./wire.ts";

const { codec } = wire;

// The guide's examples, with a point before the milliseconds and SecurityID as 5.1 has it.
const time = "60=20130228-14:42:13.555|";
const security = "48=000001|22=102|";
const pbu = "448=000100|447=C|452=1|";
const parties = `453=3|${pbu}448=0100004698|447=5|452=5|448=AA|447=D|452=4001|`;
const ids = "1180=010|11=A0000001|40=2|54=1|522=1|";
const executed = `${ids}17=1100000000004124|37=6B4569CDNB009C03|`;
const terms = `${time}${security}${parties}38=1200.00|44=17.4800|544=1|`;
const order = ids + terms;
const capture = (transType, execId) =>
  `571=A0000001|522=1|856=0|487=${transType}|1123=2|${time}${security}1116=1|1117=000100|1118=C|1119=1|` +
  `552=1|54=1|${parties}${execId}31=17.4800|32=1200.00|664=B0000001|`;
const vote = `48=369501|22=102|${parties}8529=1|8531=1|`;
const answered = `522=1|${time}11=A0000001|37=6B4569CDNB009C78|17=3100000000004124|150=0|`;

function expectBothWays(name, msgType, body) {
  const frame = stepFrame(msgType, body);
  const decoded = codec.decode(frame);
  expect([decoded.schema.name, inspect(codec, frame, decoded)]).toEqual([name, []]);
  expect(codec.encode(decoded).toString()).toBe(frame.toString());
}

test.each([
  ["NewOrder.CashAuction", "D", order],
  ["OrderCancelRequest", "F", `1180=010|11=A0000002|522=1|54=1|${time}${security}453=1|${pbu}38=1200.00|41=A0000001|`],
  ["TradeCaptureReport.NegotiatedPair", "AE", `1180=053|${capture(0, "")}`],
  ["Vote", "U004", `1180=210|522=1|${time}11=A0000001|${vote}`],
  ["PasswordService", "U005", `1180=211|522=1|${time}11=A0000001|${parties}8539=ABC|`],
  ["ReportSynchronization", "U101", "10196=2|10197=1|10179=1|10197=3|10179=17|"],
  ["ReportSynchronization.Unpartitioned", "U101", "10179=17|"],
  ["PlatformStateInfo", "U102", "10180=1|10181=2|"],
])("%s", expectBothWays);

describe.each([
  ["OrderResponse.CashAuction", "8", `${executed}150=0|39=0|151=1200.00|14=0.00|${terms}`],
  [
    "TradeReport.CashAuction",
    "8",
    `${executed}150=F|39=1|31=17.1000|32=300.00|151=900.00|14=300.00|${time}${security}${parties}544=1|`,
  ],
  ["CancelReject", "9", `1180=010|11=A0000002|41=A0000001|522=1|${time}102=20018|39=1|${security}453=1|${pbu}`],
  ["TradeConfirmation.NegotiatedPair", "AE", `1180=053|1003=6B4569CDNB009C03|${capture(2, "17=1100000000004124|")}`],
  ["VoteReport", "U004", `1180=210|${answered}${vote}`],
  ["PasswordServiceReport", "U005", `1180=211|${answered}${parties}8539=ABC|`],
])("%s", (name, msgType, body) => {
  test("with PartitionNo", () => expectBothWays(name, msgType, `10197=3|10179=2|${body}`));
  test("without", () => expectBothWays(`${name}.Unpartitioned`, msgType, `10179=2|${body}`));
  test("without, and with an unknown tag", () => {
    expect(codec.decode(stepFrame(msgType, `10179=2|${body}9999=1|`))).toMatchObject({
      schema: { name: `${name}.Unpartitioned` },
      findings: [{ code: "extension" }],
    });
  });
});

test.each([
  ["ClOrdID", "document", order.replace("11=A0000001", "11=A000000100001")],
  ["SecurityID", "document", order.replace("48=000001", "48=00000001")],
  ["CashMargin", "document", order.replace("544=1", "544=4")],
  ["NoPartyIDs", "document", order.replace("453=3", "453=2")],
  ["Parties[1].PartyID", "two-implementations", order.replace("0100004698", "0100004698000")],
  ["OwnerType", "document", order.replace("522=1|", "")],
  ["TransactTime", "unconfirmed", order.replace(".555", ":555")],
  ["ClOrdID", "unconfirmed", order.replace("1180=010|11=A0000001", "1180=060")],
  ["9999", "unconfirmed", `${order}9999=1|`],
])("an order's finding on %s rests on: %s", (field, basis, body) => {
  const frame = stepFrame("D", body);
  const decoded = codec.decode(frame);
  const findings = inspect(codec, frame, decoded);
  expect(findings.map((finding) => [finding.field, basisOf(wire, decoded.schema, finding)])).toEqual([[field, basis]]);
});

test("text in GBK, which is LFIXT's default, can only warn", () => {
  const frame = stepFrame("5", "58=ABCD|");
  frame.write("d6d0cec4", frame.indexOf("ABCD"), "hex");
  codec.reseal(frame);
  const decoded = codec.decode(frame);
  const bases = inspect(codec, frame, decoded).map((found) => [found.code, basisOf(wire, decoded.schema, found)]);
  expect(bases).toEqual([["text", "unconfirmed"]]);
});
