import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BUY, SELL } from "../../protocols/message.ts";
import { loadProtocol } from "../../protocols/protocols.ts";
import { Book } from "./book.ts";
import { match, uncross } from "./matching.ts";

/** Each side is written as `quantity@price`, oldest first. A tick is 1. */
function bookOf(bids, offers) {
  const book = new Book();
  for (const [Side, orders] of Object.entries({ [BUY]: bids, [SELL]: offers })) {
    for (const [, quantity, price] of orders.matchAll(/(\d+)@(\d+)/g)) {
      const order = { Side, OrderQty: BigInt(quantity) };
      book.add({ order, price: BigInt(price), filled: 0n, security: { tick: 1n } });
    }
  }
  return book;
}

function outcome({ trading }, type, Side, terms, book) {
  const [OrderQty, Price] = terms.split("@").map(BigInt);
  const orderType = trading.orderTypes.find(({ name }) => name === type);
  const { fills, left, restsAt } = match(book, { Side, OrderQty, Price }, orderType);
  const rest = restsAt === undefined ? `cancels ${left}` : `rests ${left}@${restsAt}`;
  return [...fills.map(({ quantity, resting }) => `${quantity}@${resting.price}`), ...(left ? [rest] : [])].join(" ");
}

const BIDS = "1@99 1@98 1@97 1@96 1@95 1@94";
const OFFERS = "1@101 1@102 1@103 1@104 1@105 1@106";
const FIVE = "1@101 1@102 1@103 1@104 1@105";

describe("SSE TDGW Binary (auction) 0.57, 4.3.1, notes 3 and 6", async () => {
  const protocol = await loadProtocol("sse-auction");

  test.each([
    ["limit", BUY, "4@101", "", "2@101 1@100 3@101", "1@100 2@101 1@101"],
    ["limit", BUY, "3@102", BIDS, OFFERS, "1@101 1@102 rests 1@102"],
    ["limit", SELL, "3@98", BIDS, OFFERS, "1@99 1@98 rests 1@98"],
    ["limit", BUY, "3@100", BIDS, OFFERS, "rests 3@100"],
    ["best-five-cancel", BUY, "7@200", BIDS, OFFERS, `${FIVE} cancels 2`],
    ["best-five-cancel", BUY, "7@200", "", `1@101 ${OFFERS}`, `1@101 ${FIVE} cancels 1`],
    ["best-five-cancel", BUY, "7@102", BIDS, OFFERS, "1@101 1@102 cancels 5"],
    ["best-five-cancel", SELL, "7@98", BIDS, OFFERS, "1@99 1@98 cancels 5"],
    ["best-five-cancel", BUY, "7@200", BIDS, "", "cancels 7"],
    ["best-five-limit", BUY, "7@200", BIDS, OFFERS, `${FIVE} rests 2@105`],
    ["best-five-limit", BUY, "7@200", BIDS, "", "rests 7@99"],
    ["best-five-limit", BUY, "7@90", BIDS, OFFERS, "rests 7@90"],
    ["best-five-limit", BUY, "7@200", "", "", "cancels 7"],
    ["own-best", BUY, "7@200", BIDS, OFFERS, "rests 7@99"],
    ["own-best", SELL, "7@1", BIDS, OFFERS, "rests 7@101"],
    ["own-best", SELL, "7@110", BIDS, OFFERS, "rests 7@110"],
    ["own-best", BUY, "7@200", "", OFFERS, "cancels 7"],
    ["counterparty-best", BUY, "7@200", BIDS, OFFERS, "1@101 rests 6@101"],
    ["counterparty-best", SELL, "7@1", BIDS, OFFERS, "1@99 rests 6@99"],
    ["counterparty-best", BUY, "7@100", BIDS, OFFERS, "rests 7@100"],
    ["counterparty-best", BUY, "7@200", BIDS, "", "cancels 7"],
  ])("%s, side %s, %s (%#)", (type, side, terms, bids, offers, wanted) => {
    expect(outcome(protocol, type, side, terms, bookOf(bids, offers))).toBe(wanted);
  });
});

describe("SZSE guide 1.00, 4.2.3, where a market order has no price", async () => {
  const protocol = await loadProtocol("szse-binary");

  test.each([
    ["immediate-or-cancel", BUY, "7@0", `${OFFERS} cancels 1`],
    ["immediate-or-cancel", SELL, "7@0", `${BIDS} cancels 1`],
    ["best-five-cancel", BUY, "7@0", `${FIVE} cancels 2`],
    ["fill-or-kill", BUY, "6@0", OFFERS],
    ["fill-or-kill", BUY, "7@0", "cancels 7"],
    ["own-best", BUY, "7@0", "rests 7@99"],
    ["counterparty-best", BUY, "7@0", "1@101 rests 6@101"],
  ])("%s, side %s, %s", (type, side, terms, wanted) => {
    expect(outcome(protocol, type, side, terms, bookOf(BIDS, OFFERS))).toBe(wanted);
  });
});

describe("a call auction", () => {
  const volume = (pairs) => pairs.reduce((sum, { quantity }) => sum + quantity, 0n);

  test.each([
    ["that does not cross trades nothing", "5@99", "5@100", 0n, 0n],
    ["in balance ends midway", "5@104", "5@100", 5n, 102n],
    ["rounds half a tick up", "5@103", "5@100", 5n, 102n],
    ["with buyers left over ends at their price", "8@104", "5@100", 5n, 104n],
    ["with sellers left over ends at theirs", "5@104", "8@100", 5n, 100n],
    ["does not pass over a bid that got nothing", "5@110 1@108", "5@100", 5n, 109n],
    ["does not pass over an offer that got nothing", "5@110", "5@100 1@102", 5n, 101n],
  ])("%s", (_, bids, offers, traded, price) => {
    const cross = uncross(bookOf(bids, offers));
    expect([volume(cross.pairs), cross.price]).toEqual([traded, price]);
  });

  test("trades the most that any price can, and fills every order that is keener than its price", () => {
    const side = fc.array(fc.tuple(fc.bigInt(1n, 4n), fc.bigInt(95n, 105n)), { maxLength: 5 });
    const text = (orders) => orders.map((order) => order.join("@")).join(" ");
    const total = (orders, suits) => orders.reduce((sum, [size, price]) => sum + (suits(price) ? size : 0n), 0n);
    const holds = fc.property(side, side, (bids, offers) => {
      const { price, pairs } = uncross(bookOf(text(bids), text(offers)));
      const demand = (at) => total(bids, (bid) => bid >= at);
      const supply = (at) => total(offers, (offer) => offer <= at);
      const traded = volume(pairs);
      expect(bids.filter(([, at]) => demand(at) > traded && supply(at) > traded)).toEqual([]);
      if (traded === 0n) return;
      expect(demand(price) >= traded && supply(price) >= traded).toBe(true);
      expect(demand(price + 1n) <= traded && supply(price - 1n) <= traded).toBe(true);
    });
    fc.assert(holds, { seed: 1, numRuns: 200 });
  });
});
