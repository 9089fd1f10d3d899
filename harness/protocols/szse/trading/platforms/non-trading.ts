/** The businesses of the non-trading platform. */
import type { AnyFields } from "../../../message.ts";
import type { Business } from "../../../protocol.ts";
import {
  amount,
  share,
  option,
  contractAccount,
  onPlatform,
  instruction,
  pricedInstruction,
  NON_TRADING,
} from "../business.ts";
import { fixed, component, leg, underlying } from "./shared.ts";

const creation = { sides: ["D", "E"], terms: { Side: "D" }, ...fixed };
const unrestricted = { terms: { ShareProperty: "00" } };

function whenAccepted(added: AnyFields): Business["adds"] {
  return ({ kind }) => (kind === "accepted" ? added : undefined);
}

/** The example of the guide's 4.2.7: one component delivered, one in part for cash, and one wholly for cash. */
const basket = [
  { ...component("000001", "1500"), SubstCash: 0n },
  { ...component("000002", "700"), SubstCash: amount("6037.5") },
  { ...component("000004", "0"), SubstCash: amount("51357.136") },
];
const subFunds = {
  ...fixed,
  adds: whenAccepted({ Securities: [component("150018", "50"), component("150019", "50")] }),
};
const margins = ["1000000", "2500000", "0", "0"].map((sum, at) => ({ MarginItem: at + 1, MarginAmount: amount(sum) }));

const disposal = instruction(share.id, { extension: { DisposalPBU: "000200", DisposalAccountID: "0899000001" } });
const loan = instruction(share.id, { extension: { LenderPBU: "000200", LenderAccountID: "0899000001" } });
const deduction = instruction(share.id, {
  extension: { Account: undefined, DeductionPBU: "000200", DeductionAccountID: "0899000001" },
});
const tender = instruction(share.id, { extension: { Tenderer: "990001" } });
const password = instruction("369999", { terms: { ValidationCode: "123456" }, ...fixed });

export const nonTrading: readonly Business[] = onPlatform(NON_TRADING, [
  ["120", "etf-creation", "never", instruction("159901", { ...creation, adds: whenAccepted({ Securities: basket }) })],
  ["130", "issue", "never", pricedInstruction("001301")],
  ["131", "fund-placing", "never", pricedInstruction("180101")],
  ["132", "fund-offering", "never", pricedInstruction("180101")],
  ["140", "rights", "never", pricedInstruction("080001")],
  ["150", "conversion", "never", instruction("127001", unrestricted)],
  ["151", "put-back", "never", instruction("127001", unrestricted)],
  ["152", "put-back-withdrawal", "never", instruction("127001", unrestricted)],
  ["160", "option-exercise", "never", pricedInstruction(option.id, { sample: option, extension: contractAccount })],
  [
    "161",
    "combined-exercise",
    "never",
    instruction("", { ...underlying, extension: { ...contractAccount, Legs: [leg("90000001"), leg("90000003")] } }),
  ],
  ["170", "fund", "never", instruction("160105", { sides: creation.sides, terms: { Side: "E" } })],
  ["180", "tender", "never", tender],
  ["181", "tender-withdrawal", "never", tender],
  [
    "200",
    "custody-transfer",
    "never",
    instruction(share.id, {
      terms: { DesignationInstruction: "3", TransfereePBUID: "000200" },
      securityOptional: true,
    }),
  ],
  ["210", "vote", "never", instruction("369501", { terms: { VotingProposal: 1, VotingPreference: "1" }, ...fixed })],
  ["230", "warrant-exercise", "never", pricedInstruction("031001")],
  ["240", "password", "never", password],
  ["241", "password-reset", "never", password],
  [
    "250",
    "margin-query",
    "never",
    instruction(share.id, {
      terms: { SecurityID: "" },
      extension: { FundPBUID: "123456" },
      securityOptional: true,
      adds: whenAccepted({ MarginItems: margins }),
      ...fixed,
    }),
  ],
  ["270", "disposal", "never", disposal],
  ["271", "disposal-return", "never", disposal],
  ["280", "advance", "never", loan],
  ["281", "advance-return", "never", loan],
  ["290", "deduction-from-client", "never", deduction],
  ["291", "deduction-from-house", "never", deduction],
  ["310", "fund-split", "never", instruction("161812", subFunds)],
  ["311", "fund-merge", "never", instruction("161812", subFunds)],
  [
    "470",
    "interbank-etf",
    "never",
    instruction("159972", { ...creation, extension: { SecondaryOrderID: "CCDC0001" } }),
  ],
]);
