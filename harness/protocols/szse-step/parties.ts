/** Where Binary has a field for each party, STEP has a list, in which a role says which is which (6.4). */
import type { Fields, Layout } from "../../wire/schema.ts";
import type { Draft } from "../translate.ts";

/** One party of a list. */
export interface Slot {
  /** Binary's field. */
  readonly name: string;
  readonly role: number;
  readonly source: string;
  /** The fields that its sub-parties hold, by PartySubIDType. */
  readonly subs?: readonly (readonly [type: number, name: string])[];
}

const sources: Readonly<Record<number, string>> = {
  4: "F",
  5: "5",
  39: "5",
  12: "D",
  36: "D",
  37: "D",
  4001: "D",
  4002: "D",
  4003: "D",
  4004: "D",
  4005: "D",
};

/** Binary's fields with their roles, in the order of sending. */
export function slots(roles: Readonly<Record<string, number>>): Slot[] {
  return Object.entries(roles).map(([name, role]) => {
    const slot = { name, role, source: sources[role] ?? "C" };
    if (!name.endsWith("InvestorID")) return slot;
    const subs = [[26, name.replace(/ID$/, "Type")] as const, [5, name.replace(/ID$/, "Name")] as const];
    return { ...slot, subs };
  });
}

export function slotsIn(layout: Layout, all: readonly Slot[]): Slot[] {
  return all.filter(({ name }) => name in layout);
}

/** The names within one of the three lists, which differ by a prefix. */
export class PartyList {
  readonly name: string;
  readonly id: string;
  readonly source: string;
  readonly role: string;
  private readonly subs: string;
  private readonly subId: string;
  private readonly subType: string;

  constructor(prefix: "" | "Root" | "Nested") {
    this.name = `${prefix}Parties`;
    this.id = `${prefix}PartyID`;
    this.source = `${prefix}PartyIDSource`;
    this.role = `${prefix}PartyRole`;
    this.subs = `${prefix}PartySubIDs`;
    this.subId = `${prefix}PartySubID`;
    this.subType = `${prefix}PartySubIDType`;
  }

  /** Copies the parties that `holder` lists to their fields. */
  read(holder: Fields | undefined, slots: readonly Slot[], into: Draft): void {
    for (const party of entriesOf(holder, this.name)) {
      const slot = slots.find(({ role }) => role === party[this.role]);
      if (!slot) continue;
      into[slot.name] = party[this.id];
      for (const [type, name] of slot.subs ?? []) {
        into[name] = entriesOf(party, this.subs).find((sub) => sub[this.subType] === type)?.[this.subId] ?? "";
      }
    }
  }

  /** A party whose field is blank is left out. */
  write(slots: readonly Slot[], fields: Fields): Fields[] {
    const parties: Fields[] = [];
    for (const { name, role, source, subs } of slots) {
      if (!fields[name]) continue;
      const party: Draft = { [this.id]: fields[name], [this.source]: source, [this.role]: role };
      const given = subs?.filter(([, sub]) => fields[sub]) ?? [];
      if (given.length > 0) {
        party[this.subs] = given.map(([type, sub]) => ({ [this.subId]: fields[sub], [this.subType]: type }));
      }
      parties.push(party);
    }
    return parties;
  }

  /** The path of a field within `holder`, if one of these slots has it and the list has that party. */
  path(holder: Fields | undefined, slots: readonly Slot[], field: string): string | undefined {
    const slot = slots.find(({ name, subs }) => name === field || subs?.some(([, sub]) => sub === field));
    const parties = entriesOf(holder, this.name);
    const at = parties.findIndex((party) => party[this.role] === slot?.role);
    if (!slot || at < 0) return undefined;
    if (slot.name === field) return `${this.name}[${at}].${this.id}`;

    const type = slot.subs?.find(([, sub]) => sub === field)?.[0];
    const subAt = entriesOf(parties[at], this.subs).findIndex((sub) => sub[this.subType] === type);
    return `${this.name}[${at}].${this.subs}[${subAt}].${this.subId}`;
  }
}

export function entriesOf(holder: Fields | undefined, group: string): readonly Fields[] {
  const entries = holder?.[group];
  return Array.isArray(entries) ? (entries as readonly Fields[]) : [];
}

export const parties = new PartyList("");
export const rootParties = new PartyList("Root");
export const nestedParties = new PartyList("Nested");
