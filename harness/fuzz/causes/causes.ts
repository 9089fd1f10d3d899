/** Puts each flaw of a run down to one mistake, so that a bug is reported once however many inputs show it. */
import type { Flaw } from "../check/flaw.ts";
import { isTelling, type Mistake } from "./mistake.ts";

export const CAUSE_PREFIX = "cause.";
/** A mistake in this many fields or messages is taken to lie in code that they all share. */
const WIDESPREAD = 3;
/** The fewest inputs that can show a mistake which `needsAll`. */
const CONVINCING = 3;
/** Past this many names, a codec's own words for its errors are taken to vary with the input. */
const MOST_NAMES = 12;

const placeOf = ({ op, place, otherwise }: Flaw): string => `${op} ${place} ${otherwise.name}`;
const firmSuspects = ({ suspects = [] }: Flaw): Mistake[] => suspects.filter(({ needsAll }) => !needsAll);

/** Flaws with the same signature are put down to the same mistake. */
export function signatureOf(flaw: Flaw): string {
  return [
    flaw.level,
    flaw.requirement,
    placeOf(flaw),
    flaw.symptom,
    ...firmSuspects(flaw).map(({ name }) => name),
  ].join(" ");
}

/** `cause.float.decode.Price`. Every start of it that ends at a dot is a wider cause. */
export function causeId({ name }: Mistake, op: Flaw["op"], place?: string): string {
  return `${CAUSE_PREFIX}${name}.${op}${place ? `.${place.replace(/\W+/g, "-")}` : ""}`;
}

export class Causes {
  private readonly counts = new Map<string, number>();
  private readonly examples = new Map<string, Flaw>();
  /** By place: a flaw whose mistake may lead to those there. */
  private readonly roots = new Map<string, Flaw>();
  private readonly names = new Set<string>();
  private byMistake: Map<string, Flaw[]> | undefined;

  note(flaw: Flaw): void {
    const { suspects = [], otherwise } = flaw;
    const place = placeOf(flaw);
    const keys = [...new Set(suspects.flatMap(({ name }) => [name, `${place} by ${name}`]))];
    if (firmSuspects(flaw).length === 0) keys.push(`${place} unexplained`);
    for (const key of [place, ...keys]) this.counts.set(key, this.count(key) + 1);
    this.examples.set(signatureOf(flaw), flaw);
    for (const name of [...suspects, otherwise].flatMap(({ leadsTo = [] }) => leadsTo)) {
      this.roots.set(`${flaw.level} ${flaw.op} ${flaw.place} ${name}`, flaw);
    }
    this.byMistake = undefined;
  }

  /** One input can fit a mistake by chance, so the suspect that fits the most inputs is taken. */
  mistakeOf(flaw: Flaw): Mistake {
    const place = placeOf(flaw);
    const symptom = flaw.symptom ?? flaw.otherwise.name;
    const root = this.roots.get(`${flaw.level} ${flaw.op} ${flaw.place} ${symptom}`);
    const first = root && this.mistakeOf(root);
    if (first?.leadsTo?.includes(symptom)) return first;

    const here = ({ name }: Mistake): number => this.count(`${place} by ${name}`);
    const ranked = (flaw.suspects ?? []).toSorted((a, b) => this.count(b.name) - this.count(a.name));
    const likeliest = ranked.find(
      (suspect) => !suspect.needsAll && here(suspect) >= this.count(`${place} unexplained`),
    );
    const all = this.count(place);
    if (likeliest && here(likeliest) === all) return likeliest;
    const general = ranked.find((suspect) => all >= CONVINCING && here(suspect) === all);
    return general ?? likeliest ?? flaw.otherwise;
  }

  /** The same for all the flaws of one bug: the lines of a baseline that excuse it, and no more. */
  causesOf(flaw: Flaw): string[] {
    const mistake = this.mistakeOf(flaw);
    const alike = this.flawsOf(mistake).filter(({ level }) => level === flaw.level);
    const isWidespread = ({ op }: Flaw): boolean =>
      new Set(alike.filter((other) => other.op === op).map(({ place }) => place)).size >= WIDESPREAD;
    const idOf = (each: Flaw): string => causeId(mistake, each.op, isWidespread(each) ? undefined : each.place);
    const isSameBug = (other: Flaw): boolean =>
      isTelling(mistake) ||
      (isWidespread(flaw) ? isWidespread(other) : !isWidespread(other) && other.place === flaw.place);
    return [...new Set([flaw, ...alike.filter(isSameBug)].map(idOf))].sort();
  }

  /** Flaws with the same key need only one input shrunk and saved. */
  keyOf(flaw: Flaw): string {
    const mistake = this.mistakeOf(flaw);
    return `${flaw.level} ${isTelling(mistake) ? `${mistake.name} ${flaw.op}` : this.causesOf(flaw).join()}`;
  }

  /** Keeps the number of causes small where their names come from a codec's own words. */
  bounded(name: string): string {
    if (this.names.size < MOST_NAMES) this.names.add(name);
    return this.names.has(name) ? name : "otherwise";
  }

  private flawsOf({ name }: Mistake): Flaw[] {
    if (!this.byMistake) {
      this.byMistake = new Map();
      for (const flaw of this.examples.values()) {
        const key = this.mistakeOf(flaw).name;
        this.byMistake.set(key, [...(this.byMistake.get(key) ?? []), flaw]);
      }
    }
    return this.byMistake.get(name) ?? [];
  }

  private count(key: string): number {
    return this.counts.get(key) ?? 0;
  }
}
