/** A snapshot agrees with itself, and with the tables of its stream. Its entries may come in any order. */
import { printable } from "../../base/printable.ts";
import { say, verbatim, type Wording } from "../../base/wording.ts";
import { ENTRY, ENTRY_UNITS, entryPrice, type Snapshot, type SnapshotEntry } from "../../protocols/szse-md/messages.ts";
import { streams, streamsById, type Stream } from "../../protocols/szse-md/streams.ts";
import { entryPrice as priceField } from "../../protocols/szse-md/types.ts";
import { formatDecimal } from "../../wire/decimal.ts";
import type { Hold } from "./hold.ts";

const MOST_LEVELS = 10;
const MOST_ORDERS = 50;
const TRADE_PRICES = [ENTRY.last, ENTRY.open, ENTRY.high, ENTRY.low, ENTRY.change, "9", "x2", "xj", "xv"];
const LISTED_ENTRIES = new Set(streams.flatMap(({ entries }) => entries));
/** Hong Kong's book is another exchange's, with rules of its own. */
const SHENZHEN = "102";
const FUND_VALUES = "930";
const TRADED_IN_SEVERAL_WAYS = ["020", "410"];

type Side = readonly SnapshotEntry[];

export function checkSnapshot(hold: Hold, snapshot: Snapshot): void {
  // Nothing is known of what a new stream's entries mean.
  const stream = streamsById.get(snapshot.MDStreamID);
  if (!stream) return;
  const bids = levelsOf(snapshot, ENTRY.bid);
  const offers = levelsOf(snapshot, ENTRY.offer);
  checkBook(hold, snapshot, bids, offers);
  checkLevels(hold, bids);
  checkLevels(hold, offers);
  checkPhases(hold, snapshot);
  checkEntryTypes(hold, snapshot, stream);
  checkFixedValues(hold, snapshot);
  if (snapshot.SecurityIDSource !== SHENZHEN) return;
  checkTradePrices(hold, snapshot);
  checkCallAuction(hold, snapshot, bids, offers);
}

/** Best first. After-hours entries have no level. */
function levelsOf({ MDEntries }: Snapshot, type: string): Side {
  const level = ({ MDPriceLevel = 0 }: SnapshotEntry): number => MDPriceLevel;
  return MDEntries.filter((entry) => entry.MDEntryType === type && level(entry) > 0).sort(
    (a, b) => level(a) - level(b),
  );
}

function showPrice(price = 0n): string {
  return formatDecimal(price, priceField.places);
}

function checkBook(hold: Hold, snapshot: Snapshot, bids: Side, offers: Side): void {
  /** A price of 0 stands for none, as on the second level of a call auction. */
  const below = (lower: bigint | undefined, higher: bigint | undefined, gap: bigint, expected: Wording): void => {
    if (!lower || !higher) return;
    hold("snapshot.book", lower + gap <= higher, "MDEntries", () => ({
      expected,
      received: say(`${showPrice(lower)} against ${showPrice(higher)}`, `${showPrice(lower)} 与 ${showPrice(higher)}`),
    }));
  };
  for (const [at, { MDEntryPx }] of bids.entries())
    below(bids[at + 1]?.MDEntryPx, MDEntryPx, 1n, say("each bid below that of the level before", "买价逐档降低"));
  for (const [at, { MDEntryPx }] of offers.entries())
    below(MDEntryPx, offers[at + 1]?.MDEntryPx, 1n, say("each offer below that of the level after", "卖价逐档升高"));
  // A bond's matching has a phase of its own.
  const matching = snapshot.SubTradingPhaseCodes?.find(({ TradingType }) => TradingType === 1);
  const phase = matching?.SubTradingPhaseCode ?? snapshot.TradingPhaseCode;
  const continuous = phase.startsWith("T") && (matching ?? !TRADED_IN_SEVERAL_WAYS.includes(snapshot.MDStreamID));
  if (continuous && snapshot.SecurityIDSource === SHENZHEN)
    below(bids[0]?.MDEntryPx, offers[0]?.MDEntryPx, 1n, say("the best bid below the best offer", "买一价低于卖一价"));
  const last = entryPrice(snapshot, ENTRY.last);
  below(entryPrice(snapshot, ENTRY.low), last, 0n, say("the low no higher than the last price", "最低价不高于最近价"));
  below(
    last,
    entryPrice(snapshot, ENTRY.high),
    0n,
    say("the last price no higher than the high", "最近价不高于最高价"),
  );
}

function checkLevels(hold: Hold, side: Side): void {
  const numbered = side.length <= MOST_LEVELS && side.every(({ MDPriceLevel }, at) => MDPriceLevel === at + 1);
  hold("snapshot.levels", numbered, "MDEntries", () => ({
    expected: say(`levels 1, 2 and so on, up to ${MOST_LEVELS}`, `档位从 1 起顺序编号，至多 ${MOST_LEVELS} 档`),
    received: verbatim(
      `MDPriceLevel ${side
        .slice(0, MOST_LEVELS + 1)
        .map(({ MDPriceLevel }) => MDPriceLevel)
        .join(", ")}`,
    ),
  }));
  for (const { Orders = [], NumberOfOrders } of side) {
    // A NumberOfOrders of 0 is one that is not shown.
    const most = Math.min(Number(NumberOfOrders || MOST_ORDERS), MOST_ORDERS);
    hold("snapshot.levels", Orders.length <= most, "MDEntries", () => ({
      expected: say(`at most ${most} orders on that level`, `该档至多揭示 ${most} 笔委托`),
      received: verbatim(`NoOrders ${Orders.length}`),
    }));
  }
}

/** The tables by stream leave out phases that the notes on bonds then use, so any listed letter will do. */
function checkPhases(hold: Hold, { TradingPhaseCode, SubTradingPhaseCodes = [], MDStreamID }: Snapshot): void {
  const check = (field: string, code: string, letters: string): void => {
    const [letter = " ", digit = " "] = code;
    hold("snapshot.phase", letters.includes(letter) && "01 ".includes(digit), field, () => ({
      expected: say(`one of ${letters}, then 0, 1 or a space`, `第 0 位为 ${letters} 之一，第 1 位为 0、1 或空格`),
      received: verbatim(`"${printable(code.slice(0, 8))}"`),
    }));
  };
  // No phases are listed for the volume statistics.
  if (MDStreamID !== "910") check("TradingPhaseCode", TradingPhaseCode, "SOTBCEHAV");
  for (const { SubTradingPhaseCode } of SubTradingPhaseCodes)
    check("SubTradingPhaseCodes", SubTradingPhaseCode, "SOTBEHV");
}

function checkEntryTypes(hold: Hold, { MDEntries }: Snapshot, { id, entries }: Stream): void {
  const foreign = MDEntries.find(
    ({ MDEntryType }) => !entries.includes(MDEntryType) && LISTED_ENTRIES.has(MDEntryType),
  );
  hold("snapshot.entry-types", !foreign, "MDEntries", () => ({
    expected: say(`only the entries of stream ${id}`, `只含行情类别 ${id} 的条目`),
    received: verbatim(`MDEntryType ${foreign?.MDEntryType}`),
  }));
}

function checkFixedValues(hold: Hold, snapshot: Snapshot): void {
  const { MDStreamID, MDEntries, ComplexEventTimes = [] } = snapshot;
  hold("marketdata.fixed-values", ComplexEventTimes.length <= 1, "ComplexEventTimes", () => ({
    expected: say("one cooling-off period at most", "冷静期至多一个"),
  }));
  if (MDStreamID === FUND_VALUES) {
    for (const field of ["PrevClosePx", "NumTrades", "TotalVolumeTrade", "TotalValueTrade"] as const) {
      hold("marketdata.fixed-values", snapshot[field] === 0n, field, () => ({
        expected: say(`${field} 0 in a fund value`, `基金实时参考净值的 ${field} 为 0`),
      }));
    }
  }
  const last = MDEntries.find(({ MDEntryType }) => MDEntryType === ENTRY.last);
  if (!last || !TRADED_IN_SEVERAL_WAYS.includes(MDStreamID)) return;
  const { MDEntrySize: way = 0n } = last;
  hold("marketdata.fixed-values", way >= 1n && way <= 5n, "MDEntries", () => ({
    expected: say("MDEntrySize from 0.01 to 0.05 with the last price", "最近价条目的 MDEntrySize 为 0.01 至 0.05"),
  }));
}

function checkTradePrices(hold: Hold, snapshot: Snapshot): void {
  const { MDEntries, NumTrades, TotalVolumeTrade, PrevClosePx } = snapshot;
  const traded = NumTrades > 0n || TotalVolumeTrade > 0n;
  const early = traded ? undefined : MDEntries.find(({ MDEntryType }) => TRADE_PRICES.includes(MDEntryType));
  hold("snapshot.prices", !early, "MDEntries", () => ({
    expected: say("no trade price before the first trade", "尚无成交时不发布成交价条目"),
    received: verbatim(`MDEntryType ${early?.MDEntryType}, NumTrades 0`),
  }));
  // Only bonds have a closing entry, and only once they have closed.
  const latest = entryPrice(snapshot, ENTRY.close) ?? entryPrice(snapshot, ENTRY.last);
  const change = entryPrice(snapshot, ENTRY.change);
  if (latest === undefined || change === undefined) return;
  const wanted = latest - PrevClosePx * ENTRY_UNITS;
  hold("snapshot.prices", change === wanted, "MDEntries", () => ({
    expected: verbatim(`x1 ${showPrice(wanted)}`),
    received: verbatim(`x1 ${showPrice(change)}`),
  }));
}

/** While no orders cross there is no price to show, and the book may be an ordinary one. */
function checkCallAuction(hold: Hold, { TradingPhaseCode }: Snapshot, [bid]: Side, [offer]: Side): void {
  if (!/^[OC]/.test(TradingPhaseCode) || !bid?.MDEntryPx || !offer?.MDEntryPx) return;
  if (bid.MDEntryPx < offer.MDEntryPx) return;
  const holds = bid.MDEntryPx === offer.MDEntryPx && bid.MDEntrySize === offer.MDEntrySize;
  hold("snapshot.prices", holds, "MDEntries", () => ({
    expected: say("one price and quantity on both first levels", "买一与卖一揭示相同的虚拟成交价和数量"),
  }));
}
