/** The passwords that a recording's Logons show, masked where a peer repeats one. */
import type { Codec } from "../wire/codec.ts";
import type { Fields } from "../wire/schema.ts";
import { Secrets } from "./secrets.ts";

/** Past this many different passwords, the one that has been out of use for longest is forgotten. */
const REMEMBERED = 1000;

export class RecordedSecrets {
  private readonly known = new Map<string, Secrets>();

  /** Takes a Logon's fields. */
  learn({ Password }: Fields): void {
    if (typeof Password !== "string" || /^[* ]*$/.test(Password)) return;
    this.known.delete(Password);
    this.known.set(Password, new Secrets(Password));
    if (this.known.size > REMEMBERED) this.known.delete(this.known.keys().next().value!);
  }

  mask<Text extends string | undefined>(text: Text): Text {
    if (text) for (const secrets of this.known.values()) text = secrets.mask(text);
    return text;
  }

  maskFields<Some extends Fields | undefined>(fields: Some): Some {
    const text = fields?.["Text"];
    return typeof text === "string" && this.known.size > 0 ? { ...fields, Text: this.mask(text) } : fields;
  }

  maskFrame(codec: Codec, hex: string): string {
    for (const secrets of this.known.values()) hex = secrets.maskFrame(codec, hex);
    return hex;
  }
}
