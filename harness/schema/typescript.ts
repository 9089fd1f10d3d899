/** Every edition's messages as TypeScript types, for `gatecert/codec`. Many layouts are computed, so tsc cannot infer them. */
import { editionNamed, editionsOf, loadWire, protocolNames } from "../protocols/protocols.ts";
import type { Field, Layout } from "../wire/schema.ts";

const quoted = (text: string): string => JSON.stringify(text);

/** Editions share most of their layouts, so each is declared once. */
class Aliases {
  private readonly names = new Map<string, string>();

  for(type: string, hint: string): string {
    const name = this.names.get(type) ?? `${hint.replace(/\W/g, "_")}_${this.names.size}`;
    this.names.set(type, name);
    return name;
  }

  declarations(): string[] {
    return [...this.names].map(([type, name]) => `export type ${name} = ${type};`);
  }
}

function typeOf(field: Field): string {
  switch (field.kind) {
    case "text":
      return "string";
    case "integer":
      return "number";
    case "long":
    case "decimal":
      return "bigint";
    case "data":
      return "Buffer";
    case "record":
      return objectOf(field.layout);
    case "group":
      return `readonly ${objectOf(field.layout)}[]`;
    case "messages":
      return `readonly (${field.of.map(({ layout }) => objectOf(layout)).join(" | ")})[]`;
  }
}

function objectOf(layout: Layout): string {
  const members = Object.entries(layout).map(([name, field]) => {
    const note = field.kind === "decimal" ? `  /** With ${field.places} decimal places. */\n` : "";
    const mayLack = field.optional ?? field.unused;
    return `${note}  readonly ${quoted(name)}${mayLack ? "?" : ""}: ${typeOf(field)}${mayLack ? " | undefined" : ""};\n`;
  });
  return members.length > 0 ? `{\n${members.join("")}}` : "Record<string, never>";
}

export async function messageDeclarations(): Promise<string> {
  const aliases = new Aliases();
  const unionOf = async (protocol: string, edition: string): Promise<string> => {
    const { codec } = await loadWire(protocol, edition);
    const header = aliases.for(objectOf(codec.header), "Header");
    const messages = codec.schemas.map(({ name, layout }) => {
      const fields = aliases.for(objectOf(layout), name);
      return `\n  | { readonly name: ${quoted(name)}; readonly header: ${header}; readonly fields: ${fields} }`;
    });
    return aliases.for(messages.join(""), protocol);
  };

  const defaults: string[] = [];
  const editions: string[] = [];
  for (const protocol of protocolNames) {
    defaults.push(`  ${quoted(protocol)}: ${await unionOf(protocol, editionNamed(protocol).name)};`);
    editions.push(`  ${quoted(protocol)}: {`);
    for (const { name } of editionsOf(protocol))
      editions.push(`    ${quoted(name)}: ${await unionOf(protocol, name)};`);
    editions.push("  };");
  }
  const maps = ["export interface Protocols {", ...defaults, "}", "export interface Editions {", ...editions, "}"];
  return [...maps, ...aliases.declarations(), ""].join("\n");
}
