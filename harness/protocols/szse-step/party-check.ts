/** The notes on parties in chapter 4, and table 6-4. */
import { say, type Wording } from "../../base/wording.ts";
import type { Fields, Layout } from "../../wire/schema.ts";
import type { MessageCheck } from "../protocol.ts";
import type { TradingDialect } from "../szse/trading/dialect.ts";
import { holderOf } from "./carrier.ts";
import { entriesOf } from "./parties.ts";
import { placesOf, type Place } from "./places.ts";

/** Every request whose form has one of these names it. Those that a business adds are checked on either wire. */
const DEMANDED = ["SubmittingPBUID", "AccountID", "BranchID", "TransfereePBUID"];
/** A deduction names no account or branch of its own. */
const PBU_ALONE: readonly unknown[] = ["290", "291"];

type Flaw = { readonly field: string; readonly wanted: Wording };

function flawIn(place: Place, fields: Fields, form: Layout, demanded: readonly string[]): Flaw | undefined {
  const { list, slots } = place;
  const parties = entriesOf(holderOf(place, fields), list.name);
  for (const { name, role, source } of slots) {
    const party = parties.find((entry) => entry[list.role] === role);
    if (!party && !demanded.includes(name)) continue;
    if (!party)
      return { field: name, wanted: say(`a party with ${list.role} ${role}`, `${list.role} 为 ${role} 的参与方`) };
    if (party[list.source] !== source)
      return {
        field: name,
        wanted: say(`${list.source} ${source} with role ${role}`, `角色 ${role} 的 ${list.source} 为 ${source}`),
      };

    const [field, id] = [form[name], party[list.id]];
    const fits = field?.kind !== "text" || typeof id !== "string" || id.length <= field.width;
    if (!fits) return { field: name, wanted: say(`at most ${field.width} characters`, `至多 ${field.width} 个字符`) };
  }
  return undefined;
}

export function partyRoles(dialect: TradingDialect): MessageCheck {
  return {
    requirement: "step.party-roles",
    judge(wire) {
      const { schema, fields } = wire;
      const hasParties = "Parties" in schema.layout || "RootParties" in schema.layout;
      if (!hasParties || schema.name === "BusinessReject") return undefined;

      const form = dialect.formFor(wire);
      const pbuAlone = schema.from === "gateway" || PBU_ALONE.includes(fields["ApplID"]);
      const demanded = pbuAlone ? ["SubmittingPBUID"] : DEMANDED;
      const flaws = placesOf(form, fields).map((place) => flawIn(place, fields, form.schema.layout, demanded));
      return flaws.find(Boolean) ?? true;
    },
  };
}
