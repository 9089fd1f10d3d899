/** A step of an OMS's day is one order, with its fate and the disruption that it goes through. */
import { createHash } from "node:crypto";
import { step, type Chosen, type Features, type StepKind, type StepKinds } from "../../days/steps.ts";
import type { CaseRuntime } from "../../runtime.ts";
import type { OmsDay } from "./day.ts";
import { awaitsCopies, type DisruptionName } from "./disruptions.ts";
import { fatesOf, leavesUnanswered, type Fate } from "./fates.ts";
import { ACCOUNTS, orderKinds, PRICES, SIDES, SIZES, suits, type OrderKind } from "./order-kinds.ts";
import { COMPANY, FIRST_COPIES, REPORTS, type Entry } from "./round.ts";
import { PARTITIONS } from "./streams.ts";

export interface FatedKind {
  readonly kind: OrderKind;
  readonly fates: ReadonlyMap<string, Fate>;
}

/** Unless every kind is wanted, one stands for all that trade and cancel as it does. */
export async function fatedKinds({ runtime, context, driven }: OmsDay, everyKind: boolean): Promise<FatedKind[]> {
  const { protocol, profile } = runtime;
  const canCancel = !driven || (await context.driver.supports("cancel"));
  const all = orderKinds(protocol, profile);
  const likeness = ({ business, type }: OrderKind): string =>
    [business.trades, business.negotiation, business.cancellable !== false, type?.remainder].join();
  return all
    .filter((kind) => everyKind || all.find((other) => likeness(other) === likeness(kind)) === kind)
    .map((kind) => ({ kind, fates: fatesOf(protocol, kind, canCancel) }));
}

export const PLAINEST = {
  side: "buy",
  size: "lots",
  price: "near",
  account: "cash",
  partition: "first",
  reports: "plain",
  company: "none",
  firstCopy: "lost",
  pick: 1,
} as const;

/** An `order` is for a book, and a `negotiation` names a counterparty. An `instruction` is any other request. */
export function stepKinds(
  { protocol, profile }: CaseRuntime,
  through: readonly DisruptionName[],
  kinds: readonly FatedKind[],
  add: (through: DisruptionName, entry: Entry) => Promise<void>,
): StepKinds {
  const declare = (name: string, chosenKinds: readonly FatedKind[], own: OwnFeatures): [string, StepKind][] => {
    const byName = new Map(chosenKinds.map((one) => [one.kind.name, one]));
    const possible = chosenKinds
      .flatMap(({ fates }) => [...fates])
      .filter(([, fate]) => leavesUnanswered(fate) || !through.every(awaitsCopies));
    const features = {
      of: [...byName.keys()],
      fate: [...new Set(possible.map(([fate]) => fate))],
      through,
      partition: PARTITIONS,
      reports: REPORTS,
      firstCopy: through.some(awaitsCopies) ? FIRST_COPIES : FIRST_COPIES.slice(0, 1),
      ...own,
    };
    const entryOf = (chosen: Chosen<typeof features>): Entry | undefined => {
      const { kind, fates } = byName.get(chosen.of) ?? {};
      const fate = fates?.get(chosen.fate);
      if (!kind || !fate || !suits(protocol, profile, kind, chosen)) return undefined;
      if (awaitsCopies(chosen.through) ? !leavesUnanswered(fate) : chosen.firstCopy !== "lost") return undefined;
      if (chosen.company !== "none" && (kind.type ?? kind.form)) return undefined;
      return { ...chosen, kind, fate, pick: 0 };
    };
    const declared = step({
      features,
      allows: (chosen) => entryOf(chosen) !== undefined,
      async run(chosen) {
        const entry = entryOf(chosen);
        if (entry) await add(chosen.through, { ...entry, pick: pickFor(chosen), step: { ...chosen, do: name } });
      },
    });
    return features.fate.length > 0 && through.length > 0 ? [[name, declared]] : [];
  };

  const forBook = ({ kind }: FatedKind): boolean => kind.business.trades === "book";
  const negotiated = ({ kind }: FatedKind): boolean => kind.business.negotiation !== undefined;
  const others = kinds.filter((one) => !forBook(one) && !negotiated(one));
  return Object.fromEntries([
    ...declare("order", kinds.filter(forBook), ORDER_FEATURES),
    ...declare("instruction", others, INSTRUCTION_FEATURES),
    ...declare("negotiation", kinds.filter(negotiated), NEGOTIATION_FEATURES),
  ]);
}

const ORDER_FEATURES = { side: SIDES, size: SIZES, price: PRICES, account: ACCOUNTS, company: COMPANY };

type OwnFeatures = { readonly [Name in keyof typeof ORDER_FEATURES]: readonly Entry[Name][] };

/** Of a quote, the side is the one that trades. */
const INSTRUCTION_FEATURES: OwnFeatures = {
  side: SIDES,
  size: ["lots"],
  price: ["near"],
  account: ["cash"],
  company: ["none"],
};

const NEGOTIATION_FEATURES: OwnFeatures = { ...INSTRUCTION_FEATURES, side: ["buy"], company: ["none", "forwarded"] };

/** The same for the same step, so that a saved day plays as it did. */
function pickFor(chosen: Chosen<Features>): number {
  const text = JSON.stringify(Object.entries(chosen).sort());
  return createHash("sha256").update(text).digest().readUInt16BE();
}
