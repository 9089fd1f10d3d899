/** `gatecert schema`: a protocol's messages, for other tools. */
import { SetupError } from "../base/errors.ts";
import { say, verbatim } from "../base/wording.ts";
import { loadWire } from "../protocols/protocols.ts";
import { schemaJson, type SchemaJson } from "../schema/json.ts";
import { quickfixDictionary } from "../schema/quickfix.ts";
import { wiresharkDissector } from "../schema/wireshark.ts";
import type { Settings } from "../settings/settings.ts";

interface Format {
  /** The only syntax that it can describe. */
  readonly syntax?: SchemaJson["syntax"];
  write(schema: SchemaJson): string;
}

const formats = new Map<string, Format>([
  ["json", { write: (schema) => `${JSON.stringify(schema, null, 2)}\n` }],
  ["quickfix", { syntax: "tag=value", write: quickfixDictionary }],
  ["wireshark", { syntax: "binary", write: wiresharkDissector }],
]);

export async function schema(settings: Settings): Promise<void> {
  const name = settings.text("format")?.trim().toLowerCase() ?? "json";
  const format = formats.get(name) ?? settings.refuse("format", verbatim([...formats.keys()].join(", ")));
  const described = schemaJson(await loadWire(settings.protocol(), settings.text("edition")));
  const { protocol, syntax } = described;
  if (format.syntax && format.syntax !== syntax) {
    const en = `--format ${name} is for ${format.syntax} protocols, and ${protocol} is ${syntax}.`;
    throw new SetupError(
      say(en, `--format ${name} 只适用于 ${format.syntax} 协议，而 ${protocol} 是 ${syntax} 协议。`),
    );
  }
  process.stdout.write(format.write(described));
}
