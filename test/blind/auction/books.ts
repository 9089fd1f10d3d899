/** The order books: what an order would trade with, and where it rests (4.3.1, notes 3 and 6). */

/** How many prices an order of each type may trade at. */
const DEPTHS = { 1: 5, 2: Infinity, 3: 5, 4: 0, 5: 1 };

const smaller = (a, b) => (a < b ? a : b);
const opposite = (side) => (side === "1" ? "2" : "1");
const reaches = (side, limit, price) => (side === "1" ? price <= limit : price >= limit);

export class Books {
  queues = new Map();

  constructor(bug, varies) {
    Object.assign(this, { bug, varies });
  }

  /** Best price first, and then by time. */
  queue(SecurityID, side) {
    const key = `${SecurityID}/${side}`;
    if (!this.queues.has(key)) this.queues.set(key, []);
    return this.queues.get(key);
  }

  clear() {
    this.queues.clear();
  }

  findFills({ SecurityID, Side, OrdType, Price, OrderQty }) {
    const levels = new Set();
    const fills = [];
    let left = OrderQty;
    for (const resting of this.queue(SecurityID, opposite(Side))) {
      levels.add(this.bug("five-orders-for-five-levels") ? resting : resting.limit);
      const unprotected =
        OrdType !== "2" && Side === "2" && fills.length > 0 && this.bug("sell-protection-checked-once");
      if (left === 0n || levels.size > DEPTHS[OrdType] || !(unprotected || reaches(Side, Price, resting.limit))) break;
      const quantity = smaller(left, resting.leaves);
      fills.push({ resting, quantity });
      left -= quantity;
    }
    return { fills, left };
  }

  /** Undefined if what is left is cancelled. */
  restingPrice({ SecurityID, Side, OrdType, Price }, fills) {
    if (OrdType === "2") return Price;
    const last = fills.at(this.bug("remainder-at-first-trade-price") ? 0 : -1)?.resting.limit;
    const queue = this.queue(SecurityID, Side);
    const byLatest = OrdType === "4" && this.bug("own-best-joins-latest-price");
    const own = (byLatest ? queue.toSorted((a, b) => b.arrival - a.arrival) : queue)[0]?.limit;
    const other = this.queue(SecurityID, opposite(Side))[0]?.limit;
    const price = { 3: last ?? own, 4: own, 5: other }[OrdType];
    if (price === undefined) return undefined;
    if (reaches(Side, Price, price) || this.bug("conversion-ignores-protection")) return price;
    return this.varies("cancels-beyond-protection") ? undefined : Price;
  }

  rest(order) {
    if (order.leaves === 0n) return;
    const { SecurityID, Side } = order.fields;
    const queue = this.queue(SecurityID, Side);
    queue.splice(queue.findLastIndex(({ limit }) => reaches(Side, limit, order.limit)) + 1, 0, order);
  }

  remove(order) {
    const queue = this.queue(order.fields.SecurityID, order.fields.Side);
    if (queue.includes(order)) queue.splice(queue.indexOf(order), 1);
  }

  withdraw(order) {
    const { SecurityID, Side, Price } = order.fields;
    if (order.limit !== Price && this.bug("cancel-seeks-order-at-stated-price")) return;
    const queue = this.queue(SecurityID, Side);
    const firstAtPrice = this.bug("cancel-removes-first-at-price") && queue.find(({ limit }) => limit === order.limit);
    this.remove(firstAtPrice || order);
    if (!queue.includes(order)) order.leaves = 0n;
  }

  /** The trades of a call auction, at the one price at which most can trade. */
  uncross(SecurityID) {
    const [buys, sells] = [this.queue(SecurityID, "1"), this.queue(SecurityID, "2")];
    const pairs = [];
    const left = new Map([...buys, ...sells].map((order) => [order, order.leaves]));
    let [buy, sell] = [0, 0];
    while (buys[buy] && sells[sell] && buys[buy].limit >= sells[sell].limit) {
      const orders = [buys[buy], sells[sell]];
      const quantity = smaller(left.get(orders[0]), left.get(orders[1]));
      pairs.push({ orders, quantity });
      for (const order of orders) left.set(order, left.get(order) - quantity);
      if (left.get(orders[0]) === 0n) buy++;
      if (left.get(orders[1]) === 0n) sell++;
    }
    const last = pairs.at(-1)?.orders;
    return { pairs, price: last && (last.find((order) => left.get(order) > 0n) ?? last[1]).limit };
  }
}
