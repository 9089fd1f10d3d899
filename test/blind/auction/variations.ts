/** Model-written choices that the document allows, each a switch in the peers. None may fail a case. */

const either = {
  "batched-writes": "Writes are gathered for 40 ms, and cut without regard to frames",
  "steady-heartbeats": "3.1.3: a Heartbeat goes out every half interval, whatever else is sent",
  "few-words": "A Logout has no text, a silent peer gets none, and only 12 bytes of UserInfo come back",
};

export const VARIATIONS = {
  gateway: {
    "polled-streams": "3.2.1: the streams are read every 30 ms, the last first",
    ...either,
    "late-platform-state": "3.2.3: PlatformState comes half a second after ExecRptInfo",
    "other-partitions": "4.4.3: four partitions with other numbers, in no order",
    "slow-back-end": "3.2: reports take 150 ms, so that an Order Reject overtakes them",
    "late-rights-trades": "3.2.1: a rights order is confirmed a second after it is accepted",
    "trading-rules": "3.2: orders outside a price band, off the tick or for an odd lot are rejected",
    "other-front-checks": "3.2: duplicates are checked first, with another code, and bad terms get an Order Reject",
    "refused-ids-stay-used": "3.2.4: an Order Reject uses up the id",
    "cancels-beyond-protection": "4.3.1: a market order that cannot be converted within its protection is cancelled",
    "resting-side-first": "4.3.3.3: the resting order's trade is reported first",
    "own-numbering": "4.3.3: OrdCnfmID is short and has letters, and TrdCnfmID has gaps",
    "stale-meaningless-fields": "4.3.3.1, appendix 5: fields that mean nothing are not cleared",
    "longer-reports": "4.1.2: reports have six more bytes",
    "driver-without-fill": "Its driver has no fill, so trades come from crossing orders",
    "driver-without-back-end": "Its driver has no setBackEnd",
  },
  oms: {
    "syncs-with-overlap": "3.2.5: it asks again for the last three reports of each stream",
    ...either,
    "syncs-from-1": "3.2.5: it asks for every stream from its start, and drops the repeats",
    "late-syncs-one-by-one": "3.2.5: it syncs after 700 ms, with a message for each stream",
    "other-logon": "4.2.1: it asks for an interval of 120 s and version 0.50, and leaves TradeDate to the gateway",
    "backs-off": "3.1.4: it connects again after 3 s, then 6, 12 and 24",
    "stays-away-after-logout": "3.1.4: after a Logout with any code but 5006, it waits for the driver's logOn",
    "never-resends": "3.3: it leaves an unanswered order as it is",
    "resends-at-once": "3.3: it sends unanswered orders again as soon as its sync is answered",
    "holds-requests-until-ready": "3.2.3: requests wait until it has synced and the platform takes them",
    "risk-checks": "It declines a buy of an odd lot, and a very large market order",
    "no-needless-cancels": "It declines to cancel an order that is finished or being cancelled",
    "own-identifiers": "4.3.1: ids in lower case that count down, no BranchID, and a BCAN in UserInfo",
    "late-coarse-view": "Its view is 800 ms late, and has no amount",
    "driver-without-log-out": "Its driver has no logOut",
  },
};

/** These cannot do all that the cases ask for, so their verdict is `incomplete`. */
export const INCOMPLETE = ["driver-without-back-end", "driver-without-log-out"];
