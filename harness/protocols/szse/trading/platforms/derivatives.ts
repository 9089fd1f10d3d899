/** The businesses of the derivatives auction platform. */
import type { Terms } from "../../../message.ts";
import type { Business } from "../../../protocol.ts";
import { option, contractAccount, onPlatform, instruction, DERIVATIVES } from "../business.ts";
import { limitFillOrKill } from "../order-types.ts";
import { fixed, leg, underlying } from "./shared.ts";

const spread: Terms = {
  ...contractAccount,
  SecurityType: "MLEG",
  SecuritySubType: "CNSJC",
  Legs: [
    { ...leg("90000001"), LegSide: "1" },
    { ...leg("90000002"), LegSide: "2" },
  ],
};
const conversion = instruction(option.id, { sample: option, extension: contractAccount, ...fixed });

export const derivatives: readonly Business[] = onPlatform(DERIVATIVES, [
  [
    "040",
    "option",
    "book",
    {
      sample: option,
      terms: { PositionEffect: "O", CoveredOrUncovered: 1 },
      extension: contractAccount,
      orderTypes: [limitFillOrKill],
    },
  ],
  [
    "041",
    "quote",
    "quote",
    {
      sample: option,
      terms: { OwnerType: 105, QuoteType: 1, BidPositionEffect: "O", OfferPositionEffect: "O" },
      extension: contractAccount,
      ...fixed,
    },
  ],
  ["340", "combination", "never", instruction("", { ...underlying, extension: spread, ...fixed })],
  [
    "341",
    "combination-split",
    "never",
    instruction("", {
      ...underlying,
      extension: { ...contractAccount, SecondaryOrderID: "0000000000000001" },
      ...fixed,
    }),
  ],
  ["350", "to-covered", "never", conversion],
  ["351", "to-uncovered", "never", conversion],
]);
