import { ROUNDS, UNCAUGHT } from "./bugs.ts";
import { Gateway } from "./gateway.ts";
import { Oms } from "./oms.ts";

const BIZ_IDS = { spot: 100010, issue: 300010, rights: 300020, "convertible-rights": 300021 };

export const auction = {
  protocol: "sse-auction",
  edition: "0.57",
  Gateway,
  Oms,
  rounds: ROUNDS,
  uncaught: UNCAUGHT,
  profile: (reference) => reference,
  setup: (file) => ({
    varies: () => false,
    pbu: file.pbu,
    memberPbus: [file.pbu, file.otherPbu, ...file.capabilities.subscriptions],
    subscriptions: file.capabilities.subscriptions,
    slowReaderBytes: file.capabilities.slowReaderBytes,
    securities: file.securities.map((security) => ({ ...security, bizId: BIZ_IDS[security.business] })),
  }),
};
