import { ROUNDS, UNCAUGHT } from "./bugs.ts";
import { Gateway } from "./gateway.ts";
import { Oms } from "./oms.ts";

// prettier-ignore
const REQ_IDS = {
  order: "OTO", quote: "OQO", lock: "OTU", exercise: "OTE", "combined-exercise": "OCE", transfer: "OTT",
  combination: "OML", "margin-inquiry": "OMR",
};

export const options = {
  protocol: "sse-options",
  edition: "1.0",
  Gateway,
  Oms,
  rounds: ROUNDS,
  uncaught: UNCAUGHT,
  profile: (reference) => reference,
  setup: ({ pbu, otherPbu, securities, capabilities: { subscriptions, slowReaderBytes } }) => ({
    pbu,
    memberPbus: [pbu, otherPbu, ...subscriptions],
    subscriptions,
    slowReaderBytes,
    listed: (ReqID, SecurityID) =>
      securities.some(({ business, id }) => REQ_IDS[business] === ReqID && id === SecurityID),
    multiplier: (SecurityID) => BigInt(securities.find(({ id }) => id === SecurityID).multiplier),
  }),
};
