import { expect, test } from "vitest";
import { Channel } from "./archive.ts";
import { Auction } from "./auction.ts";

test("the book that the ticks build is the book in the snapshot (4.3.3)", () => {
  const auction = new Auction(new Channel(2011));
  const orders = new Map();
  let [volume, value] = [0n, 0n];

  for (let step = 0; step < 500; step++) {
    for (const tick of auction.step(0)) {
      if (tick.kind === "tickOrder") orders.set(tick.ApplSeqNum, { ...tick, left: tick.OrderQty });
      for (const number of [tick.BidApplSeqNum, tick.OfferApplSeqNum])
        if (number) orders.get(number).left -= tick.LastQty;
      if (tick.ExecType === "F") [volume, value] = [volume + tick.LastQty, value + (tick.LastQty * tick.LastPx) / 100n];
    }
    const built = {};
    for (const { Side, Price, left } of orders.values()) {
      const level = `${Side === "1" ? "0" : "1"} ${Price * 100n}`;
      if (left !== 0n) built[level] = (built[level] ?? 0n) + left;
    }
    const { MDEntries, TotalVolumeTrade, TotalValueTrade } = auction.snapshot(1011, 0);
    const levels = MDEntries.filter(({ MDPriceLevel }) => MDPriceLevel);
    const shown = levels.map(({ MDEntryType, MDEntryPx, MDEntrySize }) => [`${MDEntryType} ${MDEntryPx}`, MDEntrySize]);
    expect([Object.fromEntries(shown), TotalVolumeTrade, TotalValueTrade]).toEqual([built, volume, value]);
  }
  expect(volume).toBeGreaterThan(0n);
});
