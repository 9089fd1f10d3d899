/** What the reference gateway finds wrong with a message that it can read. */
import { verbatim } from "../../base/wording.ts";
import type { Frame } from "../../link/frame.ts";
import { declaredFor } from "../../protocols/fields/resolve.ts";
import { REQUESTS } from "../../protocols/fields/table.ts";
import type { Request } from "../../protocols/message.ts";
import type { Protocol } from "../../protocols/protocol.ts";
import type { Finding } from "../../wire/codec.ts";
import type { Fields } from "../../wire/schema.ts";

/** For each kind of request, the fields that it may not leave blank. */
export type RequiredFields = ReadonlyMap<string, readonly string[]>;

export function requiredFields({ trading }: Protocol): RequiredFields {
  const namesIn = (kind: Request["kind"]): string[] =>
    [...declaredFor(trading.fields, kind, "oms")].flatMap(([name, { usual }]) =>
      usual?.is === "asked" && usual.required ? name : [],
    );
  return new Map(REQUESTS.map((kind) => [kind, namesIn(kind)]));
}

/** A blank in a required field, or a broken statement about messages, counts as a wrong value. */
export function flawsOf({ findings, verdicts, message }: Frame, required: RequiredFields): readonly Finding[] {
  const fields: Fields = message;
  const blank = required.get(message.kind)?.find((name) => fields[name] === "");
  const field = blank ?? verdicts.find(({ flaw }) => flaw)?.flaw?.field;
  return field === undefined
    ? findings
    : [...findings, { code: "value", field, value: verbatim(""), wanted: verbatim("") }];
}

/** The first flaw for which a request is rejected. */
export function invalidValue(findings: readonly Finding[]): Finding | undefined {
  return findings.find(({ code }) => code === "value" || code === "layout");
}

/** A request, less the characters that its document says do not count. */
export function significantPart({ trading }: Protocol, request: Request): Request {
  const fields: Fields = request;
  let cut = request;
  for (const name in trading.significantWidths) {
    const [value, width] = [fields[name], trading.significantWidths[name] ?? Infinity];
    if (typeof value === "string" && value.length > width) cut = { ...cut, [name]: value.slice(0, width).trimEnd() };
  }
  return cut;
}
