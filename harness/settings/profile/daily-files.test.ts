import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import * as inputs from "../../daily-files/testing/inputs.ts";
import { loadProtocol } from "../../protocols/protocols.ts";
import { withDailyFiles } from "./daily-files.ts";
import { resolveProfile } from "./resolve.ts";

const { DAY, folderWith, gbk, cpxx, product, securities, cashauctionparams } = inputs;
const [auction, bond, options, shenzhen] = await Promise.all([
  loadProtocol("sse-auction"),
  loadProtocol("sse-bond"),
  loadProtocol("sse-options"),
  loadProtocol("szse-binary", "1.32"),
]);

const sse = { "cpxx02020105.txt": gbk(cpxx), "fjy20260105.txt": gbk(inputs.fjy) };
const szse = { "securities_20260105.xml": securities, "cashauctionparams_20260105.xml": cashauctionparams };

function load(protocol, files, { path = ".", ...profile } = {}) {
  return withDailyFiles(protocol, { ...profile, dailyFiles: { path, date: DAY } }, folderWith(files));
}
const brief = (entries) =>
  entries.map((one) =>
    [one.business, one.id, one.price, one.tick, one.lot, one.lowerLimit, one.upperLimit].filter(Boolean).join(" "),
  );
const codes = (...ids) => ({ securities: ids.map((id) => ({ id })) });

describe("SSE", () => {
  test("an ordinary share with room is picked, and the other businesses are not vouched for", () => {
    const file = load(auction, sse);
    expect(brief(file.securities)).toEqual(["spot 600004 10.37 0.01 100 9.33 11.41"]);
    expect(brief(file.samples)).toEqual([
      "issue 732002 23.45 500",
      "issue 510993 1 1000",
      "convertible-rights 704123 100 1",
    ]);
    expect(resolveProfile(auction, file).securities.slice(0, 3)).toMatchObject([
      { price: 1_037_000n, band: { lower: 933_000n, upper: 1_141_000n }, declared: true },
      { cancellable: false, declared: false },
      { cancellable: true, declared: false },
    ]);
  });

  test("named codes get their business, and a lot that meets the minimum", () => {
    expect(brief(load(auction, sse, codes("688001", "510300", "732002")).securities)).toEqual([
      "spot 688001 30 0.01 200 24 36",
      "spot 510300 3.912 0.001 100 3.521 4.303",
      "issue 732002 23.45 500",
    ]);
  });

  test("the profile's own values prevail, inside the band", () => {
    const priced = (price) => resolveProfile(auction, load(auction, sse, { securities: [{ id: "600004", price }] }));
    expect(priced("11.29").securities[0]).toMatchObject({ price: 1_129_000n, band: { upper: 1_141_000n } });
    expect(() => priced("11.30")).toThrow("12 ticks inside the band, 9.33 to 11.41");
  });

  test("the second batch prevails, unless the first is named", () => {
    const files = { ...sse, "CPXX02010105.TXT": gbk(product("600009", "ASH", ["50.000", "45.000", "55.000"])) };
    expect(load(auction, files).securities[0].id).toBe("600004");
    expect(load(auction, files, { path: "CPXX0201{MMDD}.TXT" })).toMatchObject({
      securities: [{ id: "600009" }],
      samples: [],
    });
  });

  test("a bond must be matched, and limits that control nothing are no band", () => {
    const files = { ...sse, "bondinfo20260105.txt": gbk(inputs.bondinfo) };
    const file = load(bond, files, { capabilities: { businesses: ["cash", "repo"] } });
    expect(brief(file.securities)).toEqual(["cash 019600 99.8 0.001 100", "repo 204007 1.855 0.005 1"]);
  });

  test("a contract's price moves away from its limit", () => {
    const file = load(options, { "reff030105.txt": gbk(inputs.reff03) });
    expect(brief(file.securities)).toEqual(["order 10008002 0.0013 0.0001 1 0.0001 0.25"]);
    expect(file).toMatchObject({
      securities: [{ multiplier: 10265 }],
      samples: [{ business: "quote", id: "10008002" }],
    });
  });

  test("the second edition of the options file is XML in GBK", () => {
    const file = load(options, { "reff030220260105.xml": gbk(inputs.reff0302) });
    expect(brief(file.securities)).toEqual(["order 10008003 0.1234 0.0001 1 0.0001 0.4"]);
  });

  test.each([
    ["CRLF", cpxx.replaceAll("\n", "\r\n")],
    ["blank lines", `\n${cpxx}\n\n`],
    ["trimmed lines", cpxx.replace(/ +\n/g, "\n")],
    ["no last line end", cpxx.slice(0, -1)],
    ["a further field", cpxx.replaceAll("\n", "|new\n")],
  ])("%s reads the same", (_, text) => {
    expect(load(auction, { "cpxx02010105.txt": gbk(text) }).securities[0].id).toBe("600004");
  });
});

describe("SZSE", () => {
  test("a suspended share is passed over, and half a tick of the band rounds up", () => {
    expect(brief(load(shenzhen, szse).securities)).toEqual(["cash-auction 000002 9.85 0.01 100 8.87 10.84"]);
  });

  test("a long file is read to its end, and is noticed if it has none", () => {
    const filler = `<Security><SecurityID>1</SecurityID><PrevClosePx/><Symbol>${"x".repeat(5000)}</Symbol></Security>\n`;
    const long = securities.replace("<Security>", `${filler.repeat(45)}<Security>`);
    const read = (text) => load(shenzhen, { ...szse, "securities_20260105.xml": text });
    expect(read(long).securities[0].id).toBe("000002");
    expect(() => read(long.replace("</Root>", ""))).toThrow("cut short");
    expect(() => read(long.replace("</SecurityType>", "</Type>"))).toThrow("(51: ");
  });

  test("each business has its own parameters", () => {
    const files = {
      ...szse,
      "derivativeauctionparams_20260105.xml": inputs.derivativeauctionparams,
      "pre_bondtradingparams_20260105.xml": inputs.bondtradingparams,
    };
    const named = [
      { id: "000004" },
      { id: "90000123" },
      { id: "149001" },
      { id: "149001", business: "bond-negotiated" },
    ];
    expect(brief(load(shenzhen, files, { securities: named }).securities)).toEqual([
      "cash-auction 000004 5 0.01 100 4.75 5.5",
      "option 90000123 0.21 0.0001 1 0.0001 0.6",
      "bond-matching 149001 100.123 0.001 1000 80 120",
      "bond-negotiated 149001 100.123 0.0001 10 80 120",
    ]);
  });

  test.each([
    ["a byte-order mark and CRLF", `\ufeff${securities.replaceAll("\n", "\r\n")}`],
    ["the document's small letter", securities.replaceAll("Security>", "security>")],
    ["a namespace prefix", securities.replace(/<(\/?)(?=[A-Z])/g, "<$1s:")],
  ])("%s reads the same", (_, text) => {
    const file = load(shenzhen, { ...szse, "securities_20260105.xml": text }, { path: "securities_{YYYYMMDD}.xml" });
    expect(file.securities).toMatchObject([{ id: "000002", price: "9.85" }]);
  });
});

const asCpxx = (content) => [auction, { "cpxx02010105.txt": content }, {}];
const asSecurities = (content) => [shenzhen, { ...szse, "securities_20260105.xml": content }, {}];
const yesterday = { "cpxx02010104.txt": gbk(cpxx) };

test.each([
  [[auction, yesterday, {}], "cpxx02010104.txt is for the day 0104, and the trading day is 20260105", "日期是 0104"],
  [[auction, yesterday, { path: "cpxx02010104.txt" }], "is for the day 0104", "日期是 0104"],
  [[auction, yesterday, { path: "cpxx0201{MMDD}.txt" }], "is for the day 0104", "日期是 0104"],
  [[auction, { ...yesterday, "fjy20260105.txt": "" }, {}], "is for the day 0104", "日期是 0104"],
  [[auction, {}, { path: "cpxx02010105.txt" }], "no such file", "不存在"],
  [[auction, szse, {}], "What is there is for szse-binary", "适用于 szse-binary"],
  [[auction, { "notes.txt": "" }, { path: "notes.txt" }], "a name such as cpxx02020105.txt", "形如"],
  [[shenzhen, { "securities_20260105.xml": securities }, {}], "needs cashauctionparams_20260105.xml", "还需要"],
  [asCpxx(gbk(inputs.fjy)), "not the kind of file that its name says: in line 1", "种类"],
  [asCpxx(gbk(securities)), "it holds XML", "内容是 XML"],
  [asCpxx(cpxx), "its encoding is UTF-8, and the exchange's is GBK", "编码为 UTF-8"],
  [asCpxx(Buffer.from(`\ufeff${cpxx}`, "utf16le")), "its encoding is UTF-16LE", "编码"],
  [asCpxx(gzipSync(gbk(cpxx))), "compressed", "解压"],
  [asCpxx(gbk(cpxx).subarray(0, -30)), "cut short at line 9", "截断"],
  [asCpxx(gbk(cpxx).subarray(0, -300)), "cut short at line 9", "截断"],
  [asCpxx(gbk(cpxx.replace("600003", "60003"))), "in line 7, 证券代码 is not 6 bytes wide", "第 7 行"],
  [asCpxx(gbk(cpxx.replace("10.370", "10,370"))), '前收盘价格 of "600004" is "10,370"', "不是数值"],
  [asCpxx(""), "lists no security that can be ordered for spot", "没有"],
  [asSecurities(gbk(securities)), "its encoding is GBK (GB18030), and the exchange's is UTF-8", "编码"],
  [asSecurities(securities.slice(0, -40)), "cut short", "截断"],
  [asSecurities(securities.replace("</Symbol>", "</Symbo>")), "not well formed", "格式有误"],
  [asSecurities(cashauctionparams), "its records have no PrevClosePx", "种类"],
  [asSecurities(inputs.reff0302), 'its records are "OptionContract_Rec"', "种类"],
  [asSecurities(securities.replace("<Root", '<!DOCTYPE r [<!ENTITY a "1">]><Root')), "it has a DTD", "DTD"],
  [asSecurities(`${"<a>".repeat(50)}${"</a>".repeat(50)}`), "nested", "XML"],
  [[shenzhen, szse, codes("000001")], "suspended", "停牌"],
  [[auction, sse, codes("600001")], "no room for 12 ticks", "容不下"],
  [[auction, sse, codes("732001")], "not open to this business", "未开放"],
  [[auction, sse, codes("019547")], 'do not list "019547"', "没有"],
])("unusable input %# gets its cause in both languages", ([protocol, files, profile], en, zh) => {
  const wording = { en: expect.stringContaining(en), zh: expect.stringContaining(zh) };
  expect(() => load(protocol, files, profile)).toThrow(expect.objectContaining({ name: "SetupError", wording }));
});
