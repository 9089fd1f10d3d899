/** Holds an OMS's view of its orders to the model. */
import { isDeepStrictEqual } from "node:util";
import { say, verbatim, type Wording } from "../../../base/wording.ts";
import { runningTime } from "../../../link/clock.ts";
import type { ExpectedView } from "../../../model/oms/order-record.ts";
import type { Order } from "../../../protocols/message.ts";
import { showTerms } from "../../../protocols/terms-json.ts";
import type { Fields } from "../../../wire/schema.ts";
import type { CaseRuntime } from "../../runtime.ts";
import type { OmsUnderTest } from "../under-test.ts";
import type { GatewayLink } from "./link.ts";

const [FIRST_POLL_MS, LAST_POLL_MS] = [2, 50];

export class Views {
  /** What each order was last seen to agree with. */
  private readonly agreed = new WeakMap<Order, ExpectedView>();

  constructor(
    private readonly runtime: CaseRuntime,
    private readonly oms: OmsUnderTest,
    private readonly link: GatewayLink,
  ) {}

  hasAgreed(order: Order, expected: ExpectedView | undefined): boolean {
    return isDeepStrictEqual(this.agreed.get(order), expected);
  }

  /** The OMS comes to see the order as expected, which may change as the link is served. */
  async expect(
    order: Order,
    expectedNow: () => ExpectedView | undefined,
    withinMs: number,
    hint?: Wording,
  ): Promise<void> {
    const { clock, protocol } = this.runtime;
    const limit = runningTime(clock) + withinMs;
    for (let pollMs = FIRST_POLL_MS; ; pollMs = Math.min(2 * pollMs, LAST_POLL_MS)) {
      await this.link.serve();
      const overdue = runningTime(clock) >= limit;
      const view = await this.oms.view(order);
      const expected = expectedNow();
      if (!expected || this.accepts(order, view, expected)) return;
      if (overdue) {
        const wanted = this.describe(expected);
        const words = say(`the OMS to see ${order.ClOrdID} with ${wanted}`, `柜台中 ${order.ClOrdID} 为 ${wanted}`);
        this.runtime.fail({ expected: words, received: verbatim(showTerms(protocol, view)), hint });
      }
      await this.link.pause(pollMs);
    }
  }

  /** Views these orders in a row, and returns those that the OMS does not yet see as expected. */
  async notYetAgreed<T extends { readonly order: Order }>(
    all: readonly T[],
    expectedOf: (order: Order) => ExpectedView | undefined,
  ): Promise<T[]> {
    await this.link.serve();
    const seen = await Promise.all(all.map(async (one) => ({ one, view: await this.oms.view(one.order) })));
    return seen.filter(({ one, view }) => !this.accepts(one.order, view, expectedOf(one.order))).map(({ one }) => one);
  }

  private accepts(order: Order, view: Fields, expected: ExpectedView | undefined): boolean {
    if (!expected) return true;
    if (!agrees(view, expected)) return false;
    this.agreed.set(order, expected);
    return true;
  }

  private describe({ statuses, filled, amount }: ExpectedView): string {
    const status = `status ${statuses.map((name) => `"${name}"`).join(" / ")}`;
    return [status, showTerms(this.runtime.protocol, { filled, amount })].filter(Boolean).join(", ");
  }
}

/** An amount is compared only if the OMS keeps one. */
function agrees({ status, filled = 0n, amount }: Fields, expected: ExpectedView): boolean {
  return (
    expected.statuses.some((allowed) => allowed === status) &&
    filled === (expected.filled ?? filled) &&
    (amount === undefined || amount === (expected.amount ?? amount))
  );
}
