import { ROUND, UNCAUGHT, VARIANTS } from "./bugs.ts";
import { Gateway } from "./gateway.ts";
import { Oms } from "./oms.ts";

const BIZ_IDS = { cash: 1, repo: 2 };

export const bond = {
  protocol: "sse-bond",
  edition: "1.94",
  Gateway,
  Oms,
  rounds: [ROUND],
  uncaught: UNCAUGHT,
  variants: VARIANTS,
  profile: (reference) => reference,
  setup: (file) => ({
    pbu: file.pbu,
    memberPbus: [file.pbu, file.otherPbu, ...file.capabilities.subscriptions],
    subscriptions: file.capabilities.subscriptions,
    slowReaderBytes: file.capabilities.slowReaderBytes,
    securities: file.securities.map((security) => ({ ...security, bizId: BIZ_IDS[security.business] })),
  }),
};
