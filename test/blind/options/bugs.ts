/** Model-written bugs, each a switch in the peers, with the section of the document that it breaks. */

/** Written from the document alone, before the suite was read. */
const sixth = {
  gateway: {
    "ids-kept-by-partition": "3.2.4: an exercise may use the id of an order, whose partition is another",
    "restart-forgets-quote-ids": "3.2.4: after a restart, a quote's id can be used again",
    "short-fraction-not-padded": "4.1.1: a price of 0.25 is read as 0.0025",
    "extended-cancel-refused": "4.1: a cancel with new bytes at the end of its body is refused",
    "general-response-names-logon-pbu": "4.4.2: a General Response has the logon PBU, not the request's BizPbu",
    "end-cuts-long-replay": "3.2.5, 4.5.4: after the close, a replay that has to wait for the reader ends early",
    "call-auction-takes-limit-fill-or-kill": "4.3.1.1: in a call auction, only OrdType is checked",
    "covered-sell-to-close-taken": "4.3.1.1: a sell to close may be covered",
    "fill-or-kill-counts-past-limit": "4.3.1.1: a limit FOK trades in part if the rest is there at a worse price",
    "converted-remainder-rests-at-order-price": "4.4.1.1: a remainder rests at Price, not at its DiscretionPrice",
    "value-traded-accumulates": "4.4.1.8: TotalValueTraded includes the order's earlier fills",
    "fill-overwrites-orig-time": "4.4.1.8: a later fill's OrigTime is the time of the fill before",
    "split-frees-combination-number": "4.4.1.9: after a split, a combination's number is given out again",
    "transfer-cancelled-twice": "4.4.1.6, 4.4.1.7: a transfer stays live after its cancel, and can be cancelled again",
    "cancelled-exercise-repeats-first-leg": "4.4.1.5: a combined exercise's cancellation has the first leg twice",
    "part-filled-side-outlives-update": "4.4.1.10: a partly filled side is reported as replaced, and stays in the book",
    "quote-cancel-reports-quoted-size": "4.4.1.11: LeavesQty includes what had traded",
    "refused-quote-withdraws-earlier": "4.4.1.10: a quote that is refused takes the earlier one away, unreported",
    "offer-trades-with-bid-effect": "4.4.1.8: the offer's trade has BidPositionEffect",
    "bid-cancel-takes-offer-too": "4.3.1.10: a cancel of the bid alone withdraws both sides",
  },
  oms: {
    "step-read-to-end-of-body": "4.1: a report with new bytes after its STEP structure is lost",
    "whole-amount-read-as-fen": "4.1.1: an amount of 2500, with no point, is read as 25.00",
    "fraction-loses-leading-zeros": "4.1.1: a price of 0.0250 goes out as 0.250",
    "general-response-only-for-inquiries": "3.2.3, 4.3: an order refused in a General Response stays pending",
    "exercise-read-from-301-only": "3.2.5: reports on exercises and transfers are dropped in any other partition",
    "forced-split-ends-session": "4.4.1.9: Side F is taken for a broken message, and the line is dropped",
    "covered-only-on-sells": "4.3.1.1: a covered buy to close goes out uncovered",
    "lone-offer-takes-bid-effect": "4.3.1.9: a quote with no bid has BidPositionEffect on its offer",
    "leg-quantity-from-order": "4.3.1.2: each leg of a combination goes out with OrderQty",
    "combined-exercise-cancel-names-contract": "4.3.1.7: the cancel of a combined exercise has a SecurityID",
    "quote-cancel-skips-traded-side": "4.3.1.10: a quote's cancel leaves a partly filled side in the book",
    "resent-quote-rejected-as-duplicate": "3.2.4, 3.3: a live quote is shown rejected when its copy is refused",
    "restart-drops-combinations": "3.2.5: combinations are not stored, though their stream's index is",
    "refused-lock-shown-accepted": "4.4.1.3: ExecType 8 is not read in the response to a lock",
    "killed-order-stays-open": "4.4.1.1: LeavesQty is read for IOC only, so an unfilled FOK stays open",
    "transfer-cancellation-unread": "4.4.1.6: a cancelled transfer stays open",
    "refused-quote-cancel-withdraws": "4.4.1.11: a quote is shown cancelled when its cancel fails",
    "update-names-quote-by-bid": "4.4.1.10: the replaced offer is booked to the quote that the bid's entry names",
    "split-counted-by-leg": "4.4.1.9: a split's quantity is the sum of its legs, not LastQty",
    "one-filled-side-fills-quote": "4.4.1.8: a quote is shown filled while its other side rests",
  },
};

export const ROUNDS = [sixth];

/** The suite certifies these. docs/days.md says why. */
export const UNCAUGHT = ["leg-quantity-from-order"];
