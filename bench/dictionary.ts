/** A schema as a QuickFIX dictionary, which jspurefix reads too. Without one, neither parses groups. */
import type { Field, Layout, Schema } from "../harness/wire/schema.ts";
import { framing } from "../harness/wire/tag-value/frame.ts";

const types: Partial<Record<Field["kind"], string>> = {
  integer: "INT",
  long: "INT",
  decimal: "FLOAT",
  group: "NUMINGROUP",
};

export function dictionaryOf(header: Layout, { msgType, layout }: Schema): string {
  const { CheckSum, ...head } = framing;
  return `<fix type="FIX" major="5" minor="0" servicepack="2">
    <header>${members({ ...head, ...header })}</header>
    <messages><message name="Report" msgtype="${msgType}" msgcat="app">${members(layout)}</message></messages>
    <trailer>${members({ CheckSum })}</trailer>
    <components></components>
    <fields>${definitions({ ...framing, ...header, ...layout })}</fields>
  </fix>`;
}

function members(layout: Layout): string {
  const elements = Object.entries(layout).map(([name, field]) => {
    const required = `required="${field.optional ? "N" : "Y"}"`;
    if (field.kind !== "group") return `<field name="${name}" ${required}/>`;
    return `<group name="${field.count.name}" ${required}>${members(field.layout)}</group>`;
  });
  return elements.join("");
}

function definitions(layout: Layout): string {
  const elements = Object.entries(layout).map(([name, field]) => {
    const [own, inner] = field.kind === "group" ? [field.count.name, definitions(field.layout)] : [name, ""];
    return `<field number="${field.tag}" name="${own}" type="${types[field.kind] ?? "STRING"}"/>${inner}`;
  });
  return elements.join("");
}
