/** Shows Chinese as Chinese, in a field whose protocol prescribes another encoding. The finding on it stays. */
import { isUtf8 } from "node:buffer";
import { printable, shorten } from "../base/printable.ts";
import { verbatim } from "../base/wording.ts";
import { decodeText } from "../wire/tag-value/text.ts";
import type { Reading } from "./views.ts";

function chineseIn(bytes: Buffer): string | undefined {
  const text = decodeText(bytes, isUtf8(bytes) ? "utf-8" : "gbk").replace(/ +$/, "");
  return /\p{Script=Han}/u.test(text) && !text.includes("\ufffd") ? text : undefined;
}

export function withReadableText(reading: Reading, frame: Buffer): Reading {
  const { codec, fields } = reading;
  const doubtful = new Set(
    reading.findings.flatMap(({ code, field }) => (code === "text" || code === "characters" ? [field] : [])),
  );
  if (!fields || doubtful.size === 0) return reading;

  const texts = new Map<string | undefined, string>();
  for (const { path, field, offset, length } of codec.spans(frame)) {
    const text = doubtful.has(path) && !field.secret ? chineseIn(frame.subarray(offset, offset + length)) : undefined;
    if (text !== undefined) texts.set(path, text);
  }
  const findings = reading.findings.map((finding) => {
    const text = texts.get(finding.field);
    return text !== undefined && finding.value.en.startsWith('"')
      ? { ...finding, value: verbatim(`"${printable(shorten(text))}"`) }
      : finding;
  });
  const shown = Object.entries(fields).map(([name, value]) => [name, texts.get(name) ?? value] as const);
  return { ...reading, fields: Object.fromEntries(shown), findings };
}
