/** Freedoms of an OMS that a long day brings out: its pace, and its own checks and habits. */
import { isReport, streamKey, type Order } from "../../../protocols/message.ts";
import { takesOrders } from "../../../protocols/protocol.ts";
import type { Row } from "../../oms/order-table.ts";
import {
  altersInbound,
  altersOutbound,
  closesOn,
  intercepts,
  overrideMethod,
  type Mutation,
  type Variant,
} from "../mutations.ts";

/** Each frame is dealt with in turn, at the time that `due` gives from the time of the one before. */
function readsAt(due: (now: number, previous: number) => number): Mutation {
  return intercepts((_, { clock }) => {
    let previous = 0;
    return {
      receive(frame, listener) {
        previous = due(clock.now(), previous);
        clock.after(previous - clock.now(), () => listener.frame(frame));
      },
    };
  });
}

const VIEW_LAG_MS = 700;

/** Its driver reads a copy of the orders that is made now and then. */
const viewsLate: Mutation = (parts) => {
  let copy = new Map<string, Row>();
  let copiedAt = -Infinity;
  return overrideMethod("Oms", "find", function (_, ClOrdID) {
    if (parts.clock.now() - copiedAt >= VIEW_LAG_MS) {
      copy = new Map([...this.orderTable.rows.values()].map((row) => [row.request.ClOrdID, { ...row }]));
      copiedAt = parts.clock.now();
    }
    return copy.get(ClOrdID);
  })(parts);
};

/** It takes only the profile's accounts and securities, in whole lots and within a price band. */
function checksOrders(stop: (oddLot: boolean) => void): Mutation {
  return overrideMethod("Oms", "place", function (right, terms: Partial<Order>) {
    const { securities, account, creditAccount } = this.parts.profile;
    const { BizID, SecurityID, Account = account, Price = 0n, OrderQty = 0n } = terms;
    const security = securities.find(({ id, business }) => id === SecurityID && business.id === BizID);
    const inBook = securities.some(({ business }) => business.id === BizID && business.trades === "book");
    const oddLot = security !== undefined && OrderQty % security.lot !== 0n;
    const known = security && !oddLot && Price <= 2n * security.price;
    if (!inBook || (known && [account, creditAccount].includes(Account))) right();
    else stop(oddLot);
  });
}

/** A size of 0 marks the side to cancel, and it marks no side that the last quote left out. */
const cancelsQuotedSides: Mutation = (parts) => {
  let unquoted = {};
  const notes = overrideMethod("Oms", "cancel", (right, { BidSize, OfferSize }) => {
    unquoted = { ...(BidSize === 0n && { BidSize: 1n }), ...(OfferSize === 0n && { OfferSize: 1n }) };
    right();
  });
  return altersOutbound("cancel", ({ BizID }) => BizID === "OQO" && unquoted)(notes(parts));
};

const variants: readonly Variant[] = [
  {
    name: "starts-again-on-a-repeat",
    mutation: (parts) => {
      const latest = new Map<string, bigint>();
      const repeats = closesOn(({ message }) => {
        if (!isReport(message)) return false;
        const repeat = message.ReportIndex <= (latest.get(streamKey(message)) ?? 0n);
        latest.set(streamKey(message), message.ReportIndex);
        return repeat;
      });
      const forgets = altersInbound("logon", () => {
        latest.clear();
        return false;
      });
      return forgets(repeats(parts));
    },
  },
  { name: "takes-2-ms-a-message", mutation: readsAt((now, previous) => Math.max(now, previous) + 2) },
  { name: "reads-in-batches", mutation: readsAt((now) => Math.ceil((now + 1) / 150) * 150) },
  { name: "views-late", mutation: viewsLate },
  {
    name: "declines-unusual-orders",
    mutation: checksOrders(() => {
      throw new Error("the order fails a check");
    }),
  },
  {
    name: "drops-unusual-orders",
    // An odd lot is a lawful sale, so a driver should say that it will not go out.
    mutation: checksOrders((oddLot) => {
      if (oddLot) throw new Error("the order is for an odd lot");
    }),
  },
  {
    name: "cancels-only-quoted-sides",
    mutation: cancelsQuotedSides,
  },
  {
    name: "holds-no-orders",
    mutation: overrideMethod("Oms", "place", function (right) {
      if (this.session?.takesOrders === false && this.session.logonPbu !== undefined) throw new Error("not open");
      right();
    }),
  },
  {
    name: "cancels-only-what-is-open",
    mutation: overrideMethod("Oms", "cancel", function (right, { ClOrdID }) {
      if (this.find(ClOrdID)?.status !== "open") throw new Error("the order is not open");
      right();
    }),
  },
];

export const omsDayVariants: readonly Variant[] = variants.map((variant) => ({ ...variant, where: takesOrders }));
