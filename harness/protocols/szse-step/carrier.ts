/** STEP carries a form in its family's one table: parties go in lists, and a few fields are spelt otherwise. */
import { formatMoment } from "../../wire/formats.ts";
import type { Fields, Layout, Schema, Value } from "../../wire/schema.ts";
import { BUY, SELL, type Notice } from "../message.ts";
import { withoutPartition } from "../szse/report-layouts.ts";
import type { Carrier } from "../szse/trading/dialect.ts";
import type { Form } from "../szse/trading/stamps.ts";
import { familyOf } from "../szse/trading/families.ts";
import { toWire, type Draft } from "../translate.ts";
import { applicationMessages } from "./messages/index.ts";
import { report } from "./messages/components.ts";
import { entriesOf, nestedParties } from "./parties.ts";
import { counterInfoGroups, placesOf, type Place } from "./places.ts";

const UnknownReport: Schema = {
  name: "UnknownReport",
  msgType: "UB999",
  from: "gateway",
  section: "4.1",
  layout: report,
};
const tables = new Map([...applicationMessages, UnknownReport].map((schema) => [familyOf(schema), schema]));

const LISTS = new Set(["Parties", "RootParties", "Sides", "CounterInfos"]);

/** STEP's name for a field of a form, where it is another. */
function stepName(family: string, name: string): string {
  if (name === "UserInfo" || name === "BusinessRejectText") return "Text";
  if (name === "InsufficientSecurityID") return "RejectText";
  return family === "PlatformStateInfo" && name === "PlatformState" ? "PlatformStatus" : name;
}

/** How a table carries a form. */
interface Plan {
  /** The table's rows that the form has, or that must come whatever the business. */
  readonly layout: Layout;
  /** The fields that the table names otherwise. */
  readonly renamed: ReadonlyMap<string, string>;
  readonly names: Form["names"];
  readonly times: readonly string[];
  readonly groups: readonly string[];
}

const plans = new WeakMap<Form, Plan>();

function planOf(form: Form): Plan {
  const known = plans.get(form);
  if (known) return known;

  const { family, schema, names } = form;
  const table = tableOf(family).layout;
  const carried = new Map(Object.keys(schema.layout).map((name) => [stepName(family, name), name]));
  const rows = Object.entries(table).filter(([name, field]) => carried.has(name) || !field.optional);
  const renamed = [...carried].filter(([step, binary]) => step !== binary && step in table);
  const plan = {
    layout: Object.fromEntries(rows.filter(([name]) => !LISTS.has(name) && name !== "TransactTime")),
    renamed: new Map(renamed),
    names: { ...names, ...Object.fromEntries(renamed) },
    times: [...carried.keys()].filter((name) => name !== "TransactTime" && name.endsWith("Time")),
    groups: Object.keys(counterInfoGroups).filter((name) => carried.has(name)),
  };
  plans.set(form, plan);
  return plan;
}

function tableOf(family: string): Schema {
  const table = tables.get(family);
  if (!table) throw new RangeError(`STEP has no table for ${family}`);
  return table;
}

/** Its ClearingFirm where a request names none. A request of these businesses must name one (4.6.1). */
const USUAL_FIRM = "01";
const FIRMLESS: readonly unknown[] = ["050", "210", "240", "241", "250"];
const NAMES_ITS_FIRM: readonly unknown[] = ["080", "090", "110"];

export const carrier: Carrier = {
  read({ schema, fields }, form) {
    const { renamed, times, groups } = planOf(form);
    const flat: Draft = {};
    for (const name in fields) {
      if (!LISTS.has(name) && !renamed.has(name)) flat[name] = fields[name];
    }
    for (const [step, binary] of renamed) flat[binary] = fields[step];
    if ("UserInfo" in form.schema.layout && "Text" in schema.layout) flat["UserInfo"] ??= "";
    for (const name of times) flat[name] = digitsOf(fields[name]);
    if (typeof flat["OrderRestrictions"] === "string") {
      flat["OrderRestrictions"] = flat["OrderRestrictions"].replaceAll(" ", "");
    }

    for (const place of placesOf(form, fields)) readPlace(place, holderOf(place, fields), form.schema.layout, flat);
    for (const group of groups) flat[group] = entriesOf(fields, "CounterInfos").map((info) => readEntry(group, info));
    if (flat["ClearingFirm"] === "" && !FIRMLESS.includes(fields["ApplID"])) flat["ClearingFirm"] = USUAL_FIRM;
    return flat;
  },

  write(form, values, time) {
    const { layout, names, times, groups } = planOf(form);
    const table = withoutPartition(tableOf(form.family), values);
    // A sync without partitions has a layout of its own.
    const fields = toWire(form.family === "ReportSynchronization" ? table.layout : layout, values, names);
    for (const name in fields) {
      const value = fields[name];
      // NumInGroup is above 0 (6.1), and an optional date is left out where Binary has 0.
      const unused = Array.isArray(value) ? value.length === 0 : value === 0 && layout[name]?.format;
      if (unused && layout[name]?.optional) fields[name] = undefined;
    }
    if ("TransactTime" in table.layout) fields["TransactTime"] = formatMoment("YYYYMMDD-HH:MM:SS.sss", time);
    for (const name of times) fields[name] = momentOf(values[name]);
    if (typeof fields["OrderRestrictions"] === "string") {
      fields["OrderRestrictions"] = [...fields["OrderRestrictions"]].join(" ");
    }
    // A quote's fill has no order type of its own, and in any fill it means nothing.
    if ("OrdType" in layout && (form.family === "TradeReport" || !fields["OrdType"])) fields["OrdType"] = "2";

    const flat = partyFields(form, values);
    if ("Parties" in table.layout || "RootParties" in table.layout) {
      for (const place of placesOf(form, flat)) writePlace(place, flat, fields);
    }
    for (const group of groups) {
      const infos = entriesOf(values, group).map((entry) => writeEntry(group, entry));
      if (infos.length > 0) fields["CounterInfos"] = infos;
    }
    return { schema: table, fields };
  },

  path({ fields }, form, name) {
    for (const place of placesOf(form, fields)) {
      const inner =
        place.list.path(holderOf(place, fields), place.slots, name) ??
        Object.entries(place.fields ?? {}).find(([, binary]) => binary === name)?.[0];
      if (inner) return place.within ? `${place.within[0]}[${entryOf(place, fields)}].${inner}` : inner;
    }
    return name in counterInfoGroups ? "CounterInfos" : stepName(form.family, name);
  },

  msgTypeOf: ({ family }) => tableOf(family).msgType,
};

/** The form's text and numbers under Binary's names, for the lists to take from. */
function partyFields({ family, schema, names }: Form, values: Fields): Fields {
  const flat: Draft = {};
  for (const name in schema.layout) flat[name] = values[names[name] ?? name];
  flat["OtherSide"] = flat["Side"] === SELL ? BUY : SELL;
  const usual = flat["ClearingFirm"] === USUAL_FIRM && !NAMES_ITS_FIRM.includes(flat["ApplID"]);
  if (usual || family.includes("Cancel")) flat["ClearingFirm"] = undefined;
  return flat;
}

export function holderOf(place: Place, fields: Fields): Fields | undefined {
  return place.within ? entriesOf(fields, place.within[0])[entryOf(place, fields)] : fields;
}

/** Two sides may come in either order. Binary's own side sells in these businesses, and buys in the rest. */
const OWN_SIDE_SELLS: readonly unknown[] = ["090", "100"];

function entryOf({ within: [group, entry] = ["", 0] }: Place, fields: Fields): number {
  const sides = group === "Sides" ? entriesOf(fields, group) : [];
  const ownSide = OWN_SIDE_SELLS.includes(fields["ApplID"]) ? SELL : BUY;
  return sides.length === 2 && sides[1]?.["Side"] === ownSide ? 1 - entry : entry;
}

function readPlace({ list, slots, fields = {} }: Place, holder: Fields | undefined, form: Layout, flat: Draft): void {
  for (const { name } of slots) if (name in form) flat[name] ??= "";
  list.read(holder, slots, flat);
  for (const [step, binary] of Object.entries(fields)) {
    if (binary !== "OtherSide") flat[binary] = holder?.[step] ?? flat[binary];
  }
}

function writePlace({ list, slots, within, fields: own = {} }: Place, flat: Fields, fields: Draft): void {
  const listed = list.write(slots, flat);
  if (!within) {
    if (listed.length > 0) fields[list.name] = listed;
    return;
  }
  if (listed.length === 0 && list === nestedParties) return;
  const entry: Draft = { [list.name]: listed };
  for (const [step, binary] of Object.entries(own)) entry[step] = flat[binary] || undefined;
  fields[within[0]] = [...entriesOf(fields, within[0]), entry];
}

function readEntry(group: string, info: Fields): Fields {
  const entry: Draft = {};
  nestedParties.read(info, counterInfoGroups[group] ?? [], entry);
  return entry;
}

function writeEntry(group: string, entry: Fields): Fields {
  const flat = { ...entry, AccountID: entry["Account"] };
  return { NestedParties: nestedParties.write(counterInfoGroups[group] ?? [], flat) };
}

/** 20250101-09:30:00.000 as Binary has it. */
function digitsOf(moment: Value | undefined): bigint | undefined {
  return typeof moment === "string" ? BigInt(moment.replace(/\D/g, "")) : undefined;
}

function momentOf(digits: Value | undefined): string | undefined {
  if (typeof digits !== "bigint" || digits === 0n) return undefined;
  return String(digits).replace(/^(\d{8})(\d\d)(\d\d)(\d\d)/, "$1-$2:$3:$4.");
}

/** Every report has its place in its stream under the same two tags (3.15). */
export function readUnknownReport(frame: Buffer): Notice | undefined {
  const text = frame.toString("latin1").replaceAll("\x01", "\n");
  const [, index] = /^10179=(\d{1,18})$/m.exec(text) ?? [];
  const [, partition] = /^10197=(-?\d{1,9})$/m.exec(text) ?? [];
  if (index === undefined) return undefined;
  const SetID = partition === undefined ? "" : String(Number(partition));
  return { kind: "notice", subject: "unknown", Pbu: "", SetID, ReportIndex: BigInt(index) };
}
