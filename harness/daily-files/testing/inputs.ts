/** Daily files laid out from the documents' tables, with no use of our layouts or our writer. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import iconv from "iconv-lite";
import { onTestFinished } from "vitest";

export const DAY = "20260105";

export const gbk = (text) => iconv.encode(text, "gbk");

/** Each cell is a type from the document and a value. */
function line(types, values) {
  const cells = types.split(" ").map((type, at) => {
    const value = values[at + 1] ?? "";
    const padding = " ".repeat(Number(type.slice(1)) - gbk(value).length);
    return type.startsWith("N") ? padding + value : value + padding;
  });
  return `${cells.join("|")}\n`;
}

export const CPXX =
  "C6 C12 C8 C8 C10 C6 C4 C6 C3 C3 N15 N15 C15 C8 N3 N12 N12 N12 N12 N11 N11 C1 N11 N11 N11 N11 C1 C1 C20 N12 N12 C32 C100";
export const FJY = "C5 C6 C8 C6 C8 C2 C8 C8 N12 N12 N12 N13 N16 C1 C8 C8 C8 N11 N11 N11 C8 C8 N11 N16 N13 N13 C3 C46";
export const BONDINFO =
  "C6 C10 C8 C50 C8 N19 N19 N19 C8 C8 C1 N19 C50 C300 C2 C1 C1 C200 C20 C50 C50 C100 C1 N19 C20 C1 C100 C50 C50 C1 C2 C1 C1 C8 C50 C200 C200 C300 C8 C8 C8 C8 N19 C12 C8 C8 C8 C8 C8 C1 C20 C6 C8 N19 C8 C8 C6 C8 N19 C8 C8";
export const REFF03 =
  "C5 C8 C19 C20 C6 C8 C3 C1 C1 N11 N11 C8 C8 C8 C8 C8 C1 N12 N11 N11 N11 C1 N11 N11 N16 N6 N6 N12 N12 N12 N12 N12 N11 C8 C8";

/** Values go by the numbers of the document's rows. The second byte of 億 is a bar. */
export function product(id, subclass, [close, lower, upper], more = {}) {
  const usual = {
    4: "浦发億行",
    7: "ASHR",
    8: "ES",
    16: "100",
    17: "1",
    18: "1",
    21: "0.010",
    22: "N",
    29: "   D  F  N",
  };
  return line(CPXX, { ...usual, 1: id, 9: subclass, 20: close, 23: upper, 24: lower, ...more });
}

export const cpxx = [
  product("019547", "GBF", ["101.250", "81.000", "121.500"], { 8: "D", 17: "100", 21: "0.001", 22: "F" }),
  product("019600", "GBF", ["99.800", "0.000", "0.000"], { 8: "D", 17: "100", 21: "0.001", 22: "F" }),
  product("204007", "CRP", ["1.853", "0.000", "0.000"], { 8: "D", 16: "1", 21: "0.005", 22: "S" }),
  product("510300", "EBS", ["3.912", "3.521", "4.303"], { 8: "EU", 21: "0.001" }),
  product("600001", "ASH", ["1.000", "0.900", "1.100"]),
  product("600002", "ASH", ["20.000", "19.000", "21.000"], { 29: "   S  F  N" }),
  product("600003", "ASH", ["2.000", "1.800", "2.200"]),
  product("600004", "ASH", ["10.370", "9.330", "11.410"]),
  product("688001", "KSH", ["30.000", "24.000", "36.000"], { 16: "1", 18: "200" }),
].join("");

function nonTrading(id, type, day, price, more = {}) {
  return line(FJY, {
    1: "R0001",
    2: id,
    3: "某某申购",
    6: type,
    7: day,
    8: day,
    9: "500",
    10: "500",
    12: price,
    ...more,
  });
}

export const fjy = [
  nonTrading("732001", "IN", "20260106", "9.00000", { 14: "L" }),
  "R0009|a layout of the future\n",
  nonTrading("732002", "IN", DAY, "23.45000", { 14: "L" }),
  nonTrading("510993", "IN", DAY, "1.00000", { 9: "1000", 14: "P" }),
  nonTrading("704123", "R4", DAY, "100.00000", { 9: "1", 10: "1" }),
].join("");

export const bondinfo =
  line(BONDINFO, { 1: "019547", 3: "国债", 28: "XSCJ" }) + line(BONDINFO, { 1: "019600", 28: "PPCJ,XSCJ" });

function contract(id, settled, lower, upper, status) {
  const usual = {
    1: "R0301",
    4: "50ETF购1月2500",
    8: "E",
    10: "10265",
    12: "20251127",
    13: "20260128",
    14: "20260128",
    22: "N",
  };
  return line(REFF03, {
    ...usual,
    2: id,
    20: settled,
    23: upper,
    24: lower,
    28: "1",
    29: "1",
    33: "0.0001",
    34: status,
  });
}

export const reff03 =
  contract("10008001", "0.3000", "0.0100", "0.5900", "1000E0") +
  contract("10008002", "0.0003", "0.0001", "0.2500", "0000E0");

const elements = (fields) =>
  Object.entries(fields)
    .map(([name, value]) => `<${name}>${value}</${name}>`)
    .join("\n");

export const reff0302 = `<?xml version="1.0" encoding="GBK"?>
<Any><OptionContract_Rec>${elements({
  SecurityID: "10008003",
  ContractSymbol: "50ETF沽1月2500",
  ContractMultiplierUnit: "10000",
  EndDate: "20260128",
  SettlPrice: "0.1234",
  PriceLimitType: "N",
  DailyPriceUpLimit: "0.4000",
  DailyPriceDownLimit: "0.0001",
  RoundLot: "1",
  TickSize: "0.0001",
  SecurityStatusFlag: "0000E0",
})}</OptionContract_Rec></Any>`;

export function szse(...records) {
  const body = records.map((fields) => `<Security>\n${elements(fields)}\n</Security>\n`).join("");
  return `<?xml version="1.0" encoding="UTF-8"?>\n<Root xmlns="urn:example">\n${body}</Root>\n`;
}

function security(SecurityID, SecurityType, PrevClosePx, more = {}) {
  return {
    SecurityID,
    Symbol: "平安银行 &amp; 公司",
    SecurityType,
    QtyUnit: "1.00",
    PrevClosePx,
    SecurityStatus: "",
    Novelty: "1",
    ...more,
  };
}

export const securities = szse(
  security("000001", "1", "11.0000", { SecurityStatus: "<Status>3</Status><Status>1</Status>" }),
  security("000002", "1", "9.8500"),
  security("000004", "1", "5.0000"),
  security("149001", "7", "100.1230"),
  security("90000123", "30", "0.2000", {
    OptionParams: elements({ ContractUnit: "10000.00", PrevClearingPrice: "0.2100" }),
  }),
);

function auction(SecurityID, limits) {
  const settings = [
    { Type: "O", HasPriceLimit: "N" },
    { Type: "T", HasPriceLimit: "Y", ...limits },
  ];
  const PriceLimitSetting = settings.map((setting) => `<Setting>${elements(setting)}</Setting>`).join("");
  return { SecurityID, BuyQtyUnit: "100.00", SellQtyUnit: "100.00", PriceTick: "0.0100", PriceLimitSetting };
}

const tenth = { LimitType: "1", LimitUpRate: "0.100", LimitDownRate: "0.100" };
export const cashauctionparams = szse(
  auction("000001", tenth),
  auction("000002", tenth),
  auction("000004", { LimitType: "2", LimitUpAbsolute: "0.5000", LimitDownAbsolute: "0.2500" }),
);

export const derivativeauctionparams = szse({
  SecurityID: "90000123",
  BuyQtyUnit: "1.00",
  PriceTick: "0.0001",
  PriceUpperLimit: "0.6000",
  PriceLowerLimit: "0.0001",
});

const way = (TradingType, PriceTick, BuyQtyLowerLimit) =>
  `<TradingParam>${elements({ TradingType, PriceTick, PriceUpperLimit: "120.0000", PriceLowerLimit: "80.0000", BuyQtyLowerLimit, BuyQtyUnit: "10.00" })}</TradingParam>`;
export const bondtradingparams = szse({
  SecurityID: "149001",
  TradingParams: way("2", "0.0001", "10.00") + way("1", "0.0010", "1000.00"),
});

/** A folder with these files, which goes when the test ends. */
export function folderWith(files) {
  const folder = mkdtempSync(join(tmpdir(), "gatecert-daily-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}
