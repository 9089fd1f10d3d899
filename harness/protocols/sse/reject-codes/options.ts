import type { RejectCodes } from "../../reject-codes.ts";
import { meanings, shared } from "./shared.ts";

export const optionsCodes = meanings([...shared]);

export const optionsRejects: RejectCodes = {
  causes: {
    invalid: 19042,
    foreignPbu: 19058,
    outOfHours: 19100,
    notInCallAuction: 17627,
    cannotCancel: 19082,
    lapsed: 12032,
  },
  invalid: {
    Side: 19036,
    Price: 10450,
    OrderQty: 11098,
    OrdType: 10190,
    TimeInForce: 17038,
    PositionEffect: 17576,
    CoveredOrUncovered: 17598,
  },
};
