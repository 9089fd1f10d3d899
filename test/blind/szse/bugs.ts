/** Model-written bugs, each a switch in the peers, with the section of the document that it breaks. */

/** Written from the document alone, before the suite was read or run. */
const third = {
  gateway: {
    "password-compared-to-its-length": "2.2.1: a password that only starts with the right one logs on",
    "received-data-puts-off-heartbeat": "2.2.2: no Heartbeat goes out while the OMS keeps sending",
    "index-ahead-cut-to-the-end": "3.15: a sync past the end gets reports from before its index",
    "refused-sync-partly-applied": "3.15: the groups before an illegal partition are synced",
    "partitions-stay-synced-over-reconnect": "5.2: a partition that only an earlier session named is sent",
    "report-finished-sent-once": "3.15, 5.4: a replay after the close lacks Report Finished",
    "change-compared-with-last-broadcast": "5.3: an OMS that logs on during a halt is not told of the opening",
    "session-status-once-a-session": "5.6: a second logon in one trading session gets no Trading Session Status",
    "business-reject-of-capture-has-no-id": "5.1: BusinessRejectRefID is blank for a Trade Capture Report",
    "exec-ids-counted-by-partition": "6.3: two partitions use the same ExecID",
    "one-restriction-kept": "4.5.4, 6.3: of several OrderRestrictions, a report has the first",
    "fill-or-kill-needs-more-than-enough": "4.5.1.1: it is killed when the book holds exactly its MinQty",
    "cancelled-remainder-has-no-cum-qty": "3.4, 4.5.4: the cancellation of a market order's remainder has CumQty 0",
    "closing-trade-marked-as-opening": "4.5.5.1: the trade of an order with CashMargin 3 has 2",
    "cancelled-order-forgotten": "4.5.3: a second cancel is refused with OrdStatus 8, not 4",
    "cancel-checks-order-qty": "4.5.2: a cancel is refused if its OrderQty is neither 0 nor the order's",
    "reject-text-cut-inside-a-character": "6.1: RejectText is cut at 16 bytes, and is no longer UTF-8",
    "etf-order-can-be-cancelled": "Table 4-5: an ETF creation or redemption is cancelled",
    "cancelled-half-still-pairs": "7.2.1.2: a cancelled Trade Capture Report trades when its other half comes",
    "second-half-stays-unmatched": "7.2.1.3: the later half of a negotiated trade can be cancelled after it has traded",
  },
  oms: {
    "only-a-normal-logout-is-answered": "2.2.3: a Logout whose SessionStatus is not 4 gets no Logout",
    "partitions-taken-as-consecutive": "5.5: it counts partitions up from the first",
    "first-partition-list-kept": "3.15: later sessions sync the first one's partitions",
    "index-stored-every-16-reports": "3.15: after a restart, the latest fills are asked for and booked again",
    "waits-for-a-gap-to-fill": "4.1: after a report of an unknown type, its partition is no longer booked",
    "basket-must-end-the-body": "4.1: an ETF report with new fields after its groups is taken as invalid",
    "bodies-limited-to-4096": "4.3.1, 4.5.4.7: the report of an ETF with some 150 shares is taken as invalid",
    "chinese-text-drops-the-message": "6.3: a reject whose text is Chinese is lost",
    "unknown-trading-session-is-fatal": "5.6: a new TradingSessionSubID ends the session",
    "close-counts-as-open": "3.15: orders go out after the close",
    "milliseconds-not-padded": "6.1: in the first tenth of a second, TransactTime is short of digits",
    "min-qty-not-scaled": "Table 4-7: a fill-or-kill order's MinQty is a hundredth of its OrderQty",
    "price-levels-left-from-last-order": "Table 4-7: an order takes MaxPriceLevels from the one before it",
    "cancel-has-default-side": "4.5.2: the cancel of a sell has Side 1",
    "refused-cancel-blocks-the-next": "7.1.3: after a Cancel Reject, a further cancel of the order is never sent",
    "cancellation-needs-orig-id": "3.4: an order that the exchange cancels, with no OrigClOrdID, stays open",
    "exec-ids-kept-as-numbers": "6.3: a fill is dropped as a repeat if its ExecID has letters, or is past 2^53",
    "repo-maturity-booked-as-a-fill": "4.5.5.2: the report with ApplID 029 doubles a repo's trade",
    "failed-pairing-read-as-accepted": "7.2.1.1: a Trade Capture Report that failed to pair stays open",
    "any-ack-of-a-cancel-cancels": "7.2.1.2: a Trade Capture Report is cancelled though its cancel was refused",
  },
};

export const ROUNDS = [third];

/** The bugs that show only on a platform other than the first. */
export const PLATFORM_OF = {
  "business-reject-of-capture-has-no-id": 2,
  "cancelled-half-still-pairs": 2,
  "second-half-stays-unmatched": 2,
  "failed-pairing-read-as-accepted": 2,
  "any-ack-of-a-cancel-cancels": 2,
  "etf-order-can-be-cancelled": 3,
  "basket-must-end-the-body": 3,
  "bodies-limited-to-4096": 3,
  "session-status-once-a-session": 6,
  "unknown-trading-session-is-fatal": 6,
  "repo-maturity-booked-as-a-fill": 6,
};

/** The suite certifies these. docs/days.md says why. */
export const UNCAUGHT = [];
