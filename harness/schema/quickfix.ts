/** A QuickFIX data dictionary. The one file serves as TransportDataDictionary and as AppDataDictionary. */
import { markup, type Markup } from "../report/markup.ts";
import { INTEGER_DIGITS } from "../wire/tag-value/fields.ts";
import type { FieldJson, MessageJson, SchemaJson } from "./json.ts";

const SESSION_TYPES = ["0", "1", "2", "3", "4", "5", "A"];
/** QuickFIX reads these itself, whatever a dictionary says. */
const FRAMING_TYPES: Readonly<Record<number, string>> = { 9: "LENGTH", 34: "SEQNUM" };

interface Declaration {
  readonly name: string;
  type: string;
  /** Undefined once any message leaves the tag free. */
  values: Record<string, string> | undefined;
}

export function quickfixDictionary(schema: SchemaJson): string {
  const tags = new Tags();
  const header = tags.rows(schema.header, 2);
  const trailer = tags.rows(schema.trailer, 2);
  const msgTypes = [...new Set(schema.messages.map(({ msgType }) => msgType))];
  const messages = msgTypes.map((msgType) =>
    messageOf(
      schema.messages.filter((message) => message.msgType === msgType),
      tags,
    ),
  );
  const { title, version } = schema.document;
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<!-- ${title.en} ${version}, as gatecert reads it -->
<fix type="FIXT" major="1" minor="1" servicepack="0">
  <header>${header}
  </header>
  <trailer>${trailer}
  </trailer>
  <messages>${messages}
  </messages>
  <components/>
  <fields>${tags.declarations()}
  </fields>
</fix>
`.source;
}

/** A dictionary has one message for each MsgType, so the layouts that share one are merged. */
function messageOf(variants: readonly MessageJson[], tags: Tags): Markup {
  const { name, msgType } = variants[0]!;
  const category = SESSION_TYPES.includes(msgType) ? "admin" : "app";
  const rows = tags.rows(merge(variants.map(({ fields }) => fields)), 3);
  for (const { fields } of variants) tags.declareAll(fields);
  return markup`
    <message name="${name.replace(/\..*/, "")}" msgtype="${msgType}" msgcat="${category}">${rows}
    </message>`;
}

/** Every field of any layout, each after the one that it follows there. It is required if every layout requires it. */
function merge(layouts: readonly (readonly FieldJson[])[]): FieldJson[] {
  const order: (number | undefined)[] = [];
  for (const layout of layouts) {
    for (const [at, { tag }] of layout.entries()) {
      if (!order.includes(tag)) order.splice(order.indexOf(layout[at - 1]?.tag) + 1, 0, tag);
    }
  }
  return order.map((tag) => {
    const forms = layouts.flatMap((layout) => layout.filter((field) => field.tag === tag));
    const optional = forms.length < layouts.length || forms.some((form) => form.optional);
    const fields = forms[0]!.type === "group" ? merge(forms.map((form) => form.fields ?? [])) : undefined;
    return { ...forms[0]!, optional, fields };
  });
}

/** The dictionary's one list of fields: a name, a type and the values for each tag. */
class Tags {
  private readonly byTag = new Map<number, Declaration>();

  rows(fields: readonly FieldJson[], depth: number): Markup[] {
    const indent = "  ".repeat(depth);
    return fields.flatMap((field) => {
      const required = field.optional ? "N" : "Y";
      const names = this.declare(field);
      if (field.type !== "group")
        return names.map((name) => markup`\n${indent}<field name="${name}" required="${required}"/>`);
      const members = this.rows(field.fields ?? [], depth + 1);
      return markup`\n${indent}<group name="${names[0]}" required="${required}">${members}\n${indent}</group>`;
    });
  }

  declareAll(fields: readonly FieldJson[]): void {
    for (const field of fields) {
      this.declare(field);
      this.declareAll(field.fields ?? []);
    }
  }

  declarations(): Markup[] {
    const sorted = [...this.byTag].sort(([a], [b]) => a - b);
    return sorted.map(([tag, { name, type, values = {} }]) => {
      const listed = Object.entries(values).map(([value, meaning]) => {
        const description = meaning.toUpperCase().replace(/\W+/g, "_");
        // SSE writes an empty value as one space.
        return markup`\n      <value enum="${value || " "}" description="${description}"/>`;
      });
      const opening = markup`\n    <field number="${tag}" name="${name}" type="${type}"`;
      return listed.length > 0 ? markup`${opening}>${listed}\n    </field>` : markup`${opening}/>`;
    });
  }

  /** Returns the names of the tags that the field puts on the wire. */
  private declare(field: FieldJson): string[] {
    if (field.count) return [this.enter(field.count, "NUMINGROUP")];
    if (field.length) return [this.enter(field.length, "LENGTH"), this.enter(field, "DATA")];
    return [this.enter(field, FRAMING_TYPES[field.tag!] ?? typeOf(field))];
  }

  private enter({ tag = 0, name, values }: FieldJson, type: string): string {
    const known = this.byTag.get(tag);
    if (!known) {
      const taken = [...this.byTag.values()].some((other) => other.name === name);
      this.byTag.set(tag, { name: taken ? `${name}${tag}` : name, type, values });
    } else {
      if (known.type !== type) known.type = "STRING";
      known.values = known.values && values && { ...known.values, ...values };
    }
    return this.byTag.get(tag)!.name;
  }
}

/** QuickFIX's INT has 32 bits. */
function typeOf({ type, digits = 0 }: FieldJson): string {
  if (type === "text") return "STRING";
  return type === "decimal" || digits > INTEGER_DIGITS ? "FLOAT" : "INT";
}
