import type { Citations } from "../protocol.ts";

/** What LFIXT asks of every session, cited through the section of an exchange's document that adopts it. */
export function lfixtCitations(section: string): Citations {
  const through = `${section}, with LFIXT 1.00`;
  const ids = [
    "frame.sequence",
    "logon.echo",
    "step.comp-ids",
    "step.field-order",
    "step.garbled",
    "step.sequence",
    "step.duplicate",
    "step.test-request",
    "step.resend-request",
    "step.reset",
    "step.reject-received",
    "step.passive",
  ];
  return Object.fromEntries(ids.map((id) => [id, through]));
}
