import { ROUNDS, UNCAUGHT } from "./bugs.ts";
import { Gateway } from "./gateway.ts";
import { Oms } from "./oms.ts";
import { INCOMPLETE, VARIATIONS } from "./variations.ts";

const BIZ_IDS = { spot: 100010, issue: 300010, rights: 300020, "convertible-rights": 300021 };

export const auction = {
  protocol: "sse-auction",
  edition: "0.57",
  Gateway,
  Oms,
  rounds: ROUNDS,
  uncaught: UNCAUGHT,
  variants: VARIATIONS,
  incomplete: INCOMPLETE,
  profile: (reference) => reference,
  setup: (file) => ({
    pbu: file.pbu,
    memberPbus: [file.pbu, file.otherPbu, ...file.capabilities.subscriptions],
    subscriptions: file.capabilities.subscriptions,
    slowReaderBytes: file.capabilities.slowReaderBytes,
    securities: file.securities.map((security) => ({ ...security, bizId: BIZ_IDS[security.business] })),
  }),
};
