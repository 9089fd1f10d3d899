import type { RejectCodes } from "../../reject-codes.ts";
import { meanings, shared } from "./shared.ts";

export const auctionCodes = meanings([...shared]);

export const auctionRejects: RejectCodes = {
  causes: {
    invalid: 13518,
    duplicate: 11270,
    foreignPbu: 19058,
    outOfHours: 10252,
    notInCallAuction: 13384,
    cannotCancel: 13430,
  },
  invalid: {
    "price-limit": 10450,
    "no-protection-price": 13600,
    "fixed-values": 11062,
    "issue-unit": 10590,
    "no-extension": 11012,
    "no-clearing-firm": 10946,
    "credit-tag-on-cash-account": 11218,
    "market-short-sale": 13450,
    Side: 13608,
    Price: 13610,
    OrderQty: 13612,
    OrdType: 13614,
    TimeInForce: 13616,
    CreditTag: 13618,
    BranchID: 13620,
    Custodian: 13622,
    DividendSelect: 13624,
    DestSecurity: 13626,
  },
};
