/** A long day in one security: more orders and reports than a small table or a 16-bit counter holds. */
import { say, type Wording } from "../../../base/wording.ts";
import { runningTime } from "../../../link/clock.ts";
import { streamKey, type Cancel, type Order, type StreamId } from "../../../protocols/message.ts";
import { across, type Scope } from "./scope.ts";

const WRAP = 2n ** 16n;
const FEW = 20n;
/** The lots of an order that is traded one at a time. */
const PARTS = 10;
const DEFAULTS = {
  started: { orders: 5000, reports: Number(WRAP) + 500 },
  shared: { orders: 200, reports: 0 },
};
/** Of the orders, these rest until the end: more than a book of 1,024 holds. */
const RESTING_SHARE = 0.22;
const MOST_RESTING = 1100;
/** Where the profile sets no count, a gateway that would need longer than this is taken only as far as it gets. */
const PATIENCE_MS = 300_000;
/** Its pace is not judged sooner, since it shares the machine with every other case at first. */
const SAMPLE_MS = 30_000;
/** Of the ids, the first few are tried again, and then every one that is so far from the last. */
const [FIRST_IDS, ID_STRIDE] = [4, 251];

export class LongDay {
  private readonly kept: (Order | Cancel)[] = [];
  private requests = 0;
  private orders = 0;

  constructor(private readonly scope: Scope) {}

  /** Returns why it fell short of the default counts, if it did. */
  async trade(): Promise<Wording | undefined> {
    const { trader, runtime } = this.scope;
    const { clock, profile, setting } = runtime;
    const defaults = setting.target.shared ? DEFAULTS.shared : DEFAULTS.started;
    const { orders = defaults.orders, reports = defaults.reports } = profile.volume;
    const insisted = profile.volume.orders !== undefined || profile.volume.reports !== undefined;
    const [start, before] = [runningTime(clock), Number(this.longest().highest)];
    const resting = Math.min(orders * RESTING_SHARE, MOST_RESTING);
    // An order that trades draws up to three reports.
    const most = Math.max(Math.min(trader.window / 3, (profile.volume.rate ?? Infinity) / 5, orders / 10), 2);

    for (let turn = 0; ;) {
      const had = Number(this.longest().highest) - before;
      const shares = [this.orders / orders, reports > 0 ? had / reports : 1];
      if (Math.min(...shares) >= 1) return undefined;
      const elapsed = runningTime(clock) - start;
      const hopeless = elapsed > Math.min(...shares) * PATIENCE_MS;
      if ((!insisted && elapsed > SAMPLE_MS && hopeless) || this.orders > 4 * Math.max(orders, reports)) {
        return this.shortfall(had, elapsed);
      }
      const enoughOrders = this.orders >= orders && this.scope.crosses(1);
      trader.session.inOneWrite(() => {
        while (trader.day.inFlight < most) {
          if (enoughOrders) this.sendInParts(turn++);
          else this.sendPair(turn++, this.orders < resting);
        }
      });
      // Topping up at each answer, and not at the last, also keeps Nagle's algorithm from holding the rest back.
      if (!(await trader.wait(() => trader.day.inFlight < most))) trader.miss(trader.day.awaited());
    }
  }

  /** The first ids are still used, the first orders still rest in their turn, and every report can be had again. */
  async goBack(): Promise<void> {
    const { scope } = this;
    const { trader } = scope;
    await trader.settle();
    for (const request of this.kept) {
      trader.send(request, "likely");
      await trader.keepUp();
    }
    await trader.settle();
    if (scope.crosses(1)) this.send(scope.limit({ security: 1 }, "sell", 3, 3));
    await trader.settle();
    for (const { request } of trader.day.openOrders()) {
      trader.send(trader.session.cancelOf(request));
      await trader.keepUp();
    }
    await trader.settle();
    trader.session.resting.clear();

    const { stream, highest } = this.longest();
    const only = (index: bigint) => (other: StreamId) =>
      streamKey(other) === streamKey(stream) ? index : trader.session.nextOn(other);
    if (highest > WRAP) await trader.replay(only(highest - FEW));
    await trader.replay((other) => trader.back(other, highest));
    trader.cancel(scope.place({ security: 1 }, "buy", 1, -1));
    await trader.settle();
  }

  private sendPair(turn: number, rests: boolean): void {
    const { scope } = this;
    const [lots, whose] = [1 + (turn % 3), { security: 1 }];
    if (rests) {
      this.send(scope.limit(whose, "buy", lots, -1 - (turn % 10)));
      this.send(scope.limit(whose, "sell", lots, -1 - (turn % 10)));
      return;
    }
    const order = scope.limit(whose, turn % 2 === 0 ? "buy" : "sell", lots, scope.crosses(1) ? 0 : -1);
    this.send(order);
    if (scope.crosses(1) && turn % 16 > 0) this.send(scope.limit(whose, turn % 2 === 0 ? "sell" : "buy", lots, 0));
    else this.send(scope.trader.session.cancelOf(order));
  }

  /** The most reports for the fewest orders: each small one has its acknowledgement, and two trades. */
  private sendInParts(turn: number): void {
    const side = turn % 2 === 0 ? "buy" : "sell";
    this.send(this.scope.limit({ security: 1 }, side, PARTS, 0));
    for (let part = 0; part < PARTS; part++) this.send(this.scope.limit({ security: 1 }, across(side), 1, 0));
  }

  /** A gateway may throttle, so any of these may be turned down, but not as a duplicate. */
  private send(request: Order | Cancel): void {
    this.scope.trader.send(request, this.scope.runtime.setting.target.shared ? "likely" : undefined);
    if (this.requests < FIRST_IDS || this.requests % ID_STRIDE === 0) this.kept.push(request);
    this.requests++;
    if (request.kind === "order") this.orders++;
  }

  private longest(): { readonly stream: StreamId; readonly highest: bigint } {
    const { session } = this.scope.trader;
    const lengths = session.ownStreams.map((stream) => ({ stream, highest: session.nextOn(stream) - 1n }));
    return lengths.reduce((longest, other) => (other.highest > longest.highest ? other : longest));
  }

  private shortfall(reports: number, elapsedMs: number): Wording {
    const seconds = Math.round(elapsedMs / 1000);
    return say(
      `It stopped at ${this.orders} orders and ${reports} reports on one stream, after ${seconds} s, and all was well that far. Set volume.orders and volume.reports in a profile, to the counts that it must reach however long that takes.`,
      `${seconds} 秒后止于 ${this.orders} 笔订单、单个报告流 ${reports} 条回报，此前未发现问题。请在配置文件中用 volume.orders 和 volume.reports 指定须达到的数量，指定后不限时间。`,
    );
  }
}
