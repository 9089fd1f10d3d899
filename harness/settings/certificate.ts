import { say } from "../base/wording.ts";
import { CERTIFICATE_CHARACTERS as MOST, CERTIFICATE_KEYS, type Certificate } from "../scenario/certificate.ts";
import type { Settings } from "./settings.ts";

/** Flags and variables override what a profile or an earlier result says. Undefined if nothing is given. */
export function certificateOf(settings: Settings, earlier: Certificate = {}): Certificate | undefined {
  const given = CERTIFICATE_KEYS.flatMap((key) => {
    const text = settings.text(key)?.trim() ?? earlier[key];
    if (text && text.length > MOST) settings.refuse(key, say(`up to ${MOST} characters`, `至多 ${MOST} 个字符`));
    return text ? [[key, text] as const] : [];
  });
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}
