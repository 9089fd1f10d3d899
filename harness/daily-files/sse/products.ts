/** Which of SSE's records serve which business. */
import { textOf, type Row } from "../layout.ts";
import { bandOf, contractOf, decimal, isOutside, lotOf, numberOf, ONE, written } from "../product.ts";
import type { Alternatives, Described, Listing, Product } from "../product.ts";
import { bondinfo, cpxx0201, cpxx0202, fjy, reff03, reff0302 } from "./layouts.ts";

const cpxx: Alternatives = [cpxx0202, cpxx0201];
const reff: Alternatives = [reff0302, reff03];

/** The first subclass is the ordinary one. */
function listingIn(row: Row, subclasses: readonly string[]): Listing | undefined {
  const subclass = textOf(row, "证券子类别");
  if (!subclasses.includes(subclass)) return undefined;
  const status = textOf(row, "产品状态标志");
  return {
    price: numberOf(row, "前收盘价格"),
    tick: numberOf(row, "价格档位"),
    lot: lotOf(row, ["买数量单位", "卖数量单位"], ["限价申报数量下限"]),
    // Under any other type the limits control nothing (2.8, field 23).
    band: textOf(row, "涨跌幅限制类型") === "N" ? bandOf(row, "跌幅下限价格", "涨幅上限价格") : undefined,
    special: subclass !== subclasses[0] || /^(N|...[SPTU]|.....[LM])/.test(status),
  };
}

function productRow({ id, price, tick, lot, band }: Described, kind: Row): Row {
  const unit = decimal(lot);
  return {
    证券代码: id,
    买数量单位: unit,
    卖数量单位: "1",
    限价申报数量下限: "1",
    市价申报数量下限: "1",
    前收盘价格: decimal(price),
    价格档位: decimal(tick),
    涨幅上限价格: decimal(band.upper),
    跌幅下限价格: decimal(band.lower),
    产品状态标志: "   D  F  N",
    ...kind,
    第二批次备注: `${textOf(kind, "备注").padEnd(40)}N`,
  };
}

const share: Row = { 证券类别: "ES", 证券子类别: "ASH", 备注: written.outstanding.padStart(15) };
const fund: Row = { 证券类别: "EU", 证券子类别: "EBS", 备注: "F111" };

/** By the ranges in which SSE gives out codes. */
function kindOf({ id }: Described): Row {
  if (id.startsWith("5")) return fund;
  return id.startsWith("68") ? { ...share, 证券子类别: "KSH" } : share;
}

function bondRow(security: Described, 证券子类别: string): Row {
  const unit = decimal(security.lot);
  const sizes = { 卖数量单位: unit, 限价申报数量下限: unit, 市价申报数量下限: unit };
  return productRow(security, {
    ...sizes,
    证券类别: "D",
    证券子类别,
    面值: "100",
    产品集SET编号: "801",
    产品状态标志: "   D  S  Y",
  });
}

/** The first type is the one that is written. */
function nonTrading(
  business: string,
  types: readonly string[],
  more?: (security: Described, day: string) => Row,
): Product {
  return {
    businesses: [business],
    files: [[fjy]],
    read(row, day) {
      if (textOf(row, "参考数据类型") !== "R0001" || !types.includes(textOf(row, "非交易业务类型"))) return undefined;
      return {
        price: numberOf(row, "非交易价格") || numberOf(row, "IPO申购价格区间上限"),
        lot: lotOf(row, ["整手数"], ["最小订单数量"]),
        // Only an ETF's subscription can be cancelled.
        cancellable: textOf(row, "IPO分配方法") === "P",
        closed: isOutside(day, textOf(row, "输入开始日期"), textOf(row, "输入结束日期")),
      };
    },
    write: (security, day) => ({
      非交易证券代码: security.id,
      产品证券代码: `60${security.id.slice(2)}`,
      非交易业务类型: types[0],
      输入开始日期: day,
      输入结束日期: day,
      整手数: decimal(security.lot),
      最小订单数量: decimal(security.lot),
      非交易价格: decimal(security.price),
      ...more?.(security, day),
    }),
  };
}

function issue({ price, cancellable }: Described, day: string): Row {
  return {
    IPO总量: written.outstanding,
    IPO申购价格区间下限: decimal(price),
    IPO申购价格区间上限: decimal(price),
    ...(cancellable
      ? { IPO分配方法: "P", IPO竞价分配日期: day }
      : { IPO分配方法: "L", 发行方式: "001", IPO验资或配号日期: day }),
    IPO摇号抽签日期: day,
  };
}

function rights(_: Described, day: string): Row {
  return { 配股股权登记日: day, 配股除权日: day, 配股比例: "0.3", 配股总量: written.outstanding };
}

export const auctionProducts: readonly Product[] = [
  {
    businesses: ["spot"],
    files: [cpxx],
    read: (row) => listingIn(row, ["ASH", "KSH", "BSH", "OEQ", "OPS", "EBS", "LOF", "CEF", "OFN", "RET", "CCF"]),
    write: (security) => productRow(security, kindOf(security)),
  },
  nonTrading("issue", ["IN", "IS"], issue),
  nonTrading("rights", ["R1", "R2", "R3"], rights),
  nonTrading("convertible-rights", ["R4"], rights),
  nonTrading("tender", ["FS"]),
  nonTrading("tender-withdrawal", ["FC"]),
  nonTrading("fund-purchase", ["OC"]),
  nonTrading("fund-redemption", ["OR"]),
  nonTrading("fund-dividend", ["OD"]),
  nonTrading("fund-custody", ["OT"]),
];

export const bondProducts: readonly Product[] = [
  {
    businesses: ["cash"],
    files: [cpxx],
    optional: [[bondinfo]],
    read(row) {
      const listing = listingIn(row, ["GBF", "CBF", "CPF", "OBD"]);
      const ways = textOf(row, "交易方式");
      return listing && { ...listing, closed: ways !== "" && !ways.includes("PPCJ") };
    },
    write: (security) => bondRow(security, "GBF"),
  },
  {
    businesses: ["repo"],
    files: [cpxx],
    read: (row) => listingIn(row, ["CRP"]),
    write: (security) => bondRow(security, "CRP"),
  },
];

const UNDERLYING = { id: "510050", price: "2.5" };

function contract(row: Row, day: string): Listing {
  const status = textOf(row, "SecurityStatusFlag");
  return {
    price: numberOf(row, "SettlPrice") || numberOf(row, "SecurityClosePx"),
    tick: numberOf(row, "TickSize"),
    lot: lotOf(row, ["RoundLot"], ["LmtOrdMinFloor"]),
    band: textOf(row, "PriceLimitType") === "N" ? bandOf(row, "DailyPriceDownLimit", "DailyPriceUpLimit") : undefined,
    multiplier: numberOf(row, "ContractMultiplierUnit") / ONE,
    // No position may be opened, or it is suspended.
    closed: /^.?1/.test(status) || isOutside(day, textOf(row, "StartDate"), textOf(row, "EndDate")),
    // It is near its expiry, or was adjusted.
    special: /^...?1/.test(status),
  };
}

function contractRow(security: Described, day: string): Row {
  const { id, price, tick, lot, band, multiplier } = security;
  const { right, strike, expiry } = contractOf(security, day);
  return {
    SecurityID: id,
    ContractID: `${UNDERLYING.id}${right}${expiry.slice(2, 6)}M0${strike.replace(".", "")}00`,
    UnderlyingSecurityID: UNDERLYING.id,
    UnderlyingClosePx: UNDERLYING.price,
    CallOrPut: right,
    ContractMultiplierUnit: `${multiplier}`,
    ExercisePrice: strike,
    EndDate: expiry,
    ExerciseDate: expiry,
    DeliveryDate: expiry,
    ExpireDate: expiry,
    AutoSplitDate: expiry,
    SecurityClosePx: decimal(price),
    SettlPrice: decimal(price),
    DailyPriceUpLimit: decimal(band.upper),
    DailyPriceDownLimit: decimal(band.lower),
    RoundLot: decimal(lot),
    LmtOrdMinFloor: decimal(lot),
    MktOrdMinFloor: decimal(lot),
    TickSize: decimal(tick),
  };
}

export const optionProducts: readonly Product[] = [
  { businesses: ["order", "quote"], files: [reff], read: contract, write: contractRow, contracts: true },
  {
    businesses: ["exercise"],
    files: [reff],
    read(row, day) {
      const closed = textOf(row, "OptionType") === "E" && textOf(row, "ExerciseDate") !== day;
      return { lot: lotOf(row, ["RoundLot"]), closed };
    },
    write: contractRow,
  },
  {
    businesses: ["lock", "transfer"],
    files: [cpxx],
    write: (security) =>
      productRow(security, {
        ...fund,
        买数量单位: "100",
        前收盘价格: UNDERLYING.price,
        价格档位: "0.001",
        涨幅上限价格: "2.75",
        跌幅下限价格: "2.25",
      }),
  },
];
