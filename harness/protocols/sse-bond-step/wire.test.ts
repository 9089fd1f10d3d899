import { expect, test } from "vitest";
import { inspect } from "../../wire/inspect.ts";
import { toJson } from "../../wire/render.ts";
import { bars, framed } from "../../wire/tag-value/testing/frames.ts";
import { protocol } from "./protocol.ts";
import { wire } from "./wire.ts";

const { codec } = wire;
const header = "49=OMS|56=TDGW|34=2|52=20250102-01:30:00.123|347=GBK|";
const frameOf = (text) => framed(text.replace("|", `|${header}`));
const findings = (frame) => inspect(codec, frame, codec.decode(frame));

const order = "1180=1|11=A000000001|48=019547|522=1|54=1|";
const time = "60=0930001230000|";
const stream = "8560=12345|10197=801|";

// Each row is written from its table in chapter 4.
const examples = {
  Logon: "35=A|98=0|108=30|141=Y|789=1|553=user|554=pass|1137=9|1407=124|1408=STEP1.20_SH_1.80|",
  Logout: "35=5|1409=5003|58=Already Login, try again|",
  Heartbeat: "35=0|112=T1|",
  TestRequest: "35=1|112=T1|",
  ResendRequest: "35=2|7=1|16=0|",
  Reject: "35=3|45=2|371=44|372=D|373=6|58=Bad price|",
  SequenceReset: "35=4|123=N|36=9|",
  NewOrderSingle: `35=D|${order}44=99.99000|38=10.000|40=2|59=0|${time}544=XY|58=mine|453=4|448=A123456789|452=5|448=12345|452=1|448=01000|452=4001|448= |452=4|`,
  OrderCancel: `35=F|${order}41=A000000000|${time}58=mine|453=3|448=A123456789|452=5|448=12345|452=1|448=01000|452=4001|`,
  ExecutionReport: `35=8|10197=801|10079=1|1180=1|150=F|11=A000000001|48=019547|522=103|54=2|8500=0930000000000|44=0.00000|38=10.000|151=6.000|31=99.99000|32=4.000|8504=3999.60000|84=0.000|40= |59= |39=1|544= |41= |103= |17=77|37=123|75=20250102|${time}58= |453=5|448=A123456789|452=5|448=12345|452=17|448=12345|452=1|448=01000|452=4001|448= |452=4|`,
  CancelReject: `35=9|10197=801|10079=2|1180=1|11=A000000002|48=019547|41=A000000001|75=20250102|${time}103=20001|58= |453=3|448=12345|452=17|448=12345|452=1|448=01000|452=4001|`,
  OrderReject: `35=U104|1180=1|11=A000000001|48=019547|103=11270|75=20250102|${time}58= |453=1|448=12345|452=1|`,
  PlatformState: "35=U109|10180=2|10181=2|",
  ExecRptInfo: "35=U108|10180=2|8561=2|8560=12345|8560=12346|10196=1|10197=801|",
  ExecRptSync: `35=U106|10196=1|${stream}8562=1|`,
  ExecRptSyncRsp: `35=U107|10196=1|${stream}8562=1|8563=9999999999999999|103=0|58= |`,
  ExecRptEndOfStream: `35=U110|${stream}8563=3|`,
};

test.each(codec.schemas.map(({ name }) => name))("%s reads and writes as its table lays it out", (name) => {
  const frame = frameOf(examples[name]);
  const decoded = codec.decode(frame);
  expect(decoded.schema.name).toBe(name);
  expect(findings(frame)).toEqual([]);
  expect(Object.keys(decoded.fields)).toEqual(Object.keys(decoded.schema.layout));
  expect(bars(codec.encode(decoded))).toBe(bars(frame));
});

test("fields carry the document's names", () => {
  const { schema, fields } = codec.decode(frameOf(examples.ExecutionReport));
  expect(toJson(schema.layout, fields)).toMatchObject({
    ReportIndex: "1",
    LeavesQty: "6.000",
    LastPx: "99.99000",
    LastQty: "4.000",
    TotalValueTraded: "3999.60000",
    ExecID: "77",
    OrderID: "123",
  });
});

test("an ExecType that names a member of every object asks for no fields", () => {
  const { judge } = protocol.messageChecks.find(({ requirement }) => requirement === "step.exec-type-fields");
  const decoded = codec.decode(frameOf(examples.ExecutionReport.replace("150=F", "150=constructor")));
  expect(judge(decoded, protocol.dialect.read(decoded))).toBeUndefined();
});

test("fields outside groups may come in any order", () => {
  expect(findings(frameOf("35=U109|10181=2|10180=2|"))).toEqual([]);
});

test.each([
  ["Logon", "347=GBK|", "", "MessageEncoding"],
  ["Logon", "1408=STEP1.20_SH_1.80|", "", "DefaultCstmApplVerID"],
  ["Logon", "_SH_", "_SZ_", "DefaultCstmApplVerID"],
  ["Logon", "00.123", "00", "SendingTime"],
  ["NewOrderSingle", "99.99000", "99.99", "Price"],
  ["NewOrderSingle", "99.99000", "123456789.00000", "Price"],
  ["NewOrderSingle", "60=0930", "60=930", "TransactTime"],
  ["NewOrderSingle", "448= ", "448=", "Parties[3].PartyID"],
  ["ExecRptSync", "8562=1", "8562=0", "Partitions[0].BeginReportIndex"],
])("%s with %j as %j is faulty in %s", (name, right, wrong, field) => {
  const frame = framed(examples[name].replace("|", `|${header}`).replace(right, wrong));
  expect(findings(frame)).toMatchObject([{ field }]);
});
