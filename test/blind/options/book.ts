/** One contract's resting orders. An order has `Side`, `limit` and `leaves`. */

export const BUY = "1";
export const SELL = "2";

const reaches = (side, limit, price) => (side === BUY ? price <= limit : price >= limit);
const smaller = (a, b) => (a < b ? a : b);

export class Book {
  /** Best price first, and then by time. */
  queues = { [BUY]: [], [SELL]: [] };

  opposite(side) {
    return this.queues[side === BUY ? SELL : BUY];
  }

  add(order) {
    const queue = this.queues[order.Side];
    queue.splice(queue.findLastIndex(({ limit }) => reaches(order.Side, limit, order.limit)) + 1, 0, order);
  }

  remove(order) {
    const queue = this.queues[order.Side];
    if (queue.includes(order)) queue.splice(queue.indexOf(order), 1);
  }

  /** What an order would trade now. A market order has no limit. */
  fills({ Side, limit, leaves }) {
    const fills = [];
    let left = leaves;
    for (const resting of this.opposite(Side)) {
      if (left === 0n || (limit !== undefined && !reaches(Side, limit, resting.limit))) break;
      const quantity = smaller(left, resting.leaves);
      fills.push({ resting, quantity });
      left -= quantity;
    }
    return { fills, left };
  }

  /** The pairs that a call auction trades, and their one price. */
  uncross() {
    const [buys, sells] = [BUY, SELL].map((side) => this.queues[side].map((order) => ({ order, left: order.leaves })));
    const pairs = [];
    let price;
    while (buys[0] && sells[0] && buys[0].order.limit >= sells[0].order.limit) {
      const [buy, sell] = [buys[0], sells[0]];
      const quantity = smaller(buy.left, sell.left);
      pairs.push({ orders: [buy.order, sell.order], quantity });
      buy.left -= quantity;
      sell.left -= quantity;
      price = (buy.left > 0n ? buy : sell).order.limit;
      if (buy.left === 0n) buys.shift();
      if (sell.left === 0n) sells.shift();
    }
    return { pairs, price };
  }
}
