import { describe, expect, test } from "vitest";
import { english } from "../../base/testing/wording.ts";
import { inspect } from "../../wire/inspect.ts";
import { bars, bytes, sum } from "../../wire/tag-value/testing/frames.ts";
import { checks, messageChecks } from "./checks.ts";
import { dialect } from "./dialect.ts";
import { wire } from "./wire.ts";

const { codec } = wire;
const uint = (size, value) => Buffer.from(value.toString(16).padStart(2 * size, "0"), "hex");
const findings = (frame) => inspect(codec, frame, codec.decode(frame));

function binary(type, ...parts) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const summed = Buffer.concat([uint(4, type), uint(4, 1), uint(4, body.length), body]);
  return Buffer.concat([summed, uint(4, sum(summed))]);
}

function step(body, length = body.length) {
  const text = bytes(body && `9=${length}|${body}`);
  return Buffer.concat([uint(4, text.length), text]);
}

const request = (id, ...text) => binary(10, id, "10000001", "12345", "A000000001", step(...text));
const report = (id, text) => binary(20, "12345", "300", uint(8, 7), id, step(text));
const response = (id, code, text) => binary(21, id, "12345", "A000000001", uint(4, code), step(text));

const two = "453=2|448=A123456789|452=5|448=12345|452=1|";
const four = "453=4|448=A123456789|452=5|448=888|452=500|448=12345|452=1|448=01000|452=4001|";
const margin = `453=2|448=${"1".repeat(25)}|452=100|448=12345|452=1|`;
const legs = "555=2|602=10000001|624=L|203= |685=1|602=10000002|624=S|203=1|685=1|";
const pair = "555=2|602=10000001|685=1|602=10000002|685=1|";
const quote = "1166=Q1|48=10000001|522=105|132=0.1200|133=0.1300|134=5|135=6|8909=O|8910=C|";
const sides = "73=2|41= |151=0|54=1|41=Q0|151=6|54=2|";
const [ok, at] = ["37=1|150=0|39=0|", "8541=09:30:00.123|"];
const order = `35=D|11=A1|48=10000001|522=1|44=0.1234|38=10|54=1|77=O|40=2|59=0|203= |${four}`;

// Each row is written from its table in chapter 4.
// prettier-ignore
const examples = {
  Logon: binary(1, "OMS".padEnd(32), "TDGW".padEnd(32), uint(2, 30), "1.00    ", uint(4, 20250102), uint(4, 0)),
  Logout: binary(2, uint(4, 0), `再见${" ".repeat(58)}`),
  Heartbeat: binary(3),
  NewOrderSingle: request("OTO", order),
  MultipleLeg: request("OML", `35=D|11=A1|522=1|48=CNSJC|54=B|38=1|198= |${legs}${four}`),
  UnderlyingFreeze: request("OTU", `35=D|11=A1|308=510050|38=10000|54=Z|${four}`),
  Exercise: request("OTE", `35=D|11=A1|48=10000001|522=1|38=1|${four}`),
  CombinationExercise: request("OCE", `35=D|11=A1|${pair}522=1|38=1|${four}`),
  Transfer: request("OTT", `35=D|11=A1|308=510050|522=102|38=100|747=Z|${four}`),
  OrderCancel: request("OCE", `35=F|11=A2|41=A1|48= |522=1|${four}`),
  MarginInquiry: request("OMR", `35=CH|1635=M1|${margin}`),
  Quote: request("OQO", `35=S|${quote}${four}`),
  QuoteCancel: request("OQO", `35=Z|${quote}${four}`),
  NewOrderResponse: report("OTO", `35=8|${ok}48=10000001|11=A1|41= |522=1|44=0.1234|38=10|54=1|77=O|40=K|59=0|${at}845=0.1234|151=4|103= |203= |${two}`),
  MultipleLegResponse: report("OML", `35=U13|${ok}522=1|48=CNSJC|11=A1|54=B|38=1|198= |${legs}${at}103= |${two}`),
  UnderlyingFreezeResponse: report("OTU", `35=U14|${ok}11=A1|308=510050|38=10000|54=Y|${at}103= |${two}`),
  ExerciseResponse: report("OTE", `35=U15|37=1|150=6|39=6|11=A2|41=A1|48=10000001|38=1|${at}103= |${two}`),
  CombinationExerciseResponse: report("OCE", `35=U16|${ok}11=A1|41= |${pair}38=1|${at}103= |${two}`),
  TransferResponse: report("OTT", `35=U17|${ok}11=A1|41= |308=510050|38=100|747=R|${at}103= |${two}`),
  CancelReject: report("OTO", `35=9|37= |39=8|11=A2|41=A1|${at}102=20001|434=1|${two}`),
  TradeReport: report("OQO", `35=U11|11=Q1|37=1|17=2|48=10000001|31=0.1200|32=2|151=3|54=1|77=O|203= |${at}42=09:30:00.000|150=F|522=105|39=1|8504=2400.00|${four}`),
  MultipleLegReport: report("OML", `35=U12|11=CF1|48=CNSJC|17=900000000000001|54=F|32=1|198=2015040300000001|${legs}${at}42=09:30:00.000|522=101|${four}`),
  QuoteResponse: report("OQO", `35=AJ|${ok}${quote}300= |${at}${sides}${two}`),
  QuoteCancelResponse: report("OQO", `35=AI|37= |150=6|39=6|${quote}300= |${at}${sides}${two}`),
  MarginResponse: response("OMR", 1, `35=CJ|1635=M1|102= |${at}1643=2|1645=9999999999999.99|1644=22|1645=0.00|1644=101|${margin}`),
  GeneralResponse: response("XYZ", 4012, ""),
  OrderReject: binary(22, "OTO", "12345", "A000000001", uint(4, 11270)),
  PlatformState: binary(30, uint(2, 3), uint(2, 2)),
  ExecRptInfo: binary(31, uint(2, 3), uint(4, 1), "12345", uint(4, 2), "300", "301"),
  ExecRptIndexSync: binary(32, "12345", "300", uint(8, 1), uint(4, 1)),
  ExecRptEndOfStream: binary(33, "12345", "300", uint(8, 9)),
};

test.each(Object.entries(examples))("%s reads and writes as its table lays it out", (name, frame) => {
  const decoded = codec.decode(frame);
  expect(decoded.schema.name).toBe(name);
  expect(findings(frame)).toEqual([]);
  expect(bars(codec.encode(decoded))).toBe(bars(frame));
});

test("every schema has an example, but for the two envelopes that are never sent bare", () => {
  const others = codec.schemas.map(({ name }) => name).filter((name) => !(name in examples));
  expect(others).toEqual(["OrderRequest", "ExecutionReport"]);
});

test.each([
  ["an unknown ReqID", request("XYZ", order), "OrderRequest", 'ReqID "XYZ"'],
  ["another business's structure", request("OMR", order), "OrderRequest", 'MsgType "D"'],
  ["no text", request("OTO", ""), "OrderRequest", "MsgType missing"],
  ["an unknown report", report("OTO", "35=U99|"), "ExecutionReport", 'MsgType "U99"'],
  ["an unknown response", response("OMR", 1, "35=U99|"), "GeneralResponse", 'MsgType "U99"'],
])("%s shows its envelope, and is no clean frame", (_, frame, name, value) => {
  expect(english(codec.decode(frame))).toMatchObject({
    schema: { name },
    fields: { ReqID: expect.any(String) },
    findings: [{ code: "value", value: expect.stringContaining(value) }],
  });
});

describe("a faulty STEP text stays its own structure", () => {
  test.each([
    ["203= |", "", { code: "layout", field: "ReqStepText.CoveredOrUncovered", value: "missing" }],
    ["38=10|54=1|", "54=1|38=10|", { code: "layout", field: "ReqStepText.OrderQty", tag: 38 }],
    ["0.1234", "0.12345", { code: "value", field: "ReqStepText.Price", offset: 80 }],
    ["0.1234", "1234567", { code: "value", field: "ReqStepText.Price", offset: 80 }],
    ["453=4", "453=3", { code: "layout", field: "ReqStepText.NoPartyIDs" }],
    ["4001|", "4001|9999=new|", { code: "extension", tag: 9999 }],
  ])("%j as %j", (right, wrong, finding) => {
    const frame = request("OTO", order.replace(right, wrong));
    expect(codec.decode(frame)).toMatchObject({ schema: { name: "NewOrderSingle" }, fields: { Reff: "A000000001" } });
    expect(english(findings(frame))).toMatchObject([finding]);
  });

  test("a wrong BodyLen", () => {
    const frame = codec.encode(codec.decode(examples.NewOrderSingle), { raw: { "ReqStepText.BodyLen": "100" } });
    expect(frame).toEqual(request("OTO", order, 100));
    expect(english(findings(frame))).toMatchObject([
      { field: "ReqStepText.BodyLen", tag: 9, offset: 44, value: "100" },
    ]);
  });
});

test("4K limits what an OMS sends, and not what only a gateway does", () => {
  const info = binary(31, uint(2, 3), uint(4, 1000), "12345".repeat(1000), uint(4, 1), "300");
  expect([codec.measure(info, 0), findings(info)]).toEqual([5029, []]);
  expect(findings(binary(99, Buffer.alloc(5000)))).toMatchObject([{ code: "unknown-type" }]);
  expect(findings(request("OTO", `${order}9999=${"X".repeat(4000)}|`))).toMatchObject([{ code: "oversize" }]);
  expect(codec.measure(binary(31, Buffer.alloc(2 ** 20)), 0)).toMatchObject({ code: "oversize" });
});

test.each([
  ["ExecRptStepText.NoOrders", report("OQO", `35=AJ|${ok}${quote}300= |${at}73=1|41= |151=0|54=1|${two}`)],
  ["RespStepText.NoMarginAmt", response("OMR", 1, `35=CJ|1635=M1|102= |${at}1643=0|${margin}`)],
])("%s must be 2", (field, frame) => {
  const { judge } = messageChecks.find(({ requirement }) => requirement === "field.values");
  const decoded = codec.decode(frame);
  expect(english(judge(decoded, dialect.read(decoded)))).toEqual({ field, wanted: "2" });
});

test.each([
  ["B", [1, 2, 3, 4]],
  ["C", [0, 1, 2, 3, 4]],
])("a combination order of Side %s may have %j legs", (Side, counts) => {
  const { holds } = checks.find(({ requirement }) => requirement === "options.legs");
  const conforming = (length) => holds({ Side, Legs: Array(length).fill({}) }, { id: "OML" });
  expect([0, 1, 2, 3, 4, 5].filter(conforming)).toEqual(counts);
});

test("a decimal may have fewer places, and the empty one is a bare zero", () => {
  const decoded = codec.decode(request("OTO", order.replace("0.1234", "0.5")));
  expect(decoded).toMatchObject({ fields: { ReqStepText: { Price: 5000n } }, findings: [] });
  delete decoded.fields.ReqStepText.Price;
  expect(codec.encode(decoded)).toEqual(request("OTO", order.replace("0.1234", "0")));
});

test.each([
  ["1.00", []],
  ["1.0", []],
  ["1.1", ["PrtclVersion"]],
])("a Logon of version %s is faulted in %j", (version, fields) => {
  const logon = binary(
    1,
    "OMS1".padEnd(32),
    "TDGW".padEnd(32),
    uint(2, 30),
    version.padEnd(8),
    uint(4, 20250106),
    uint(4, 0),
  );
  expect(findings(logon).map(({ field }) => field)).toEqual(fields);
});
