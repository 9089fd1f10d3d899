/** What an OMS must send when it is asked for an order. */
import { isDeepStrictEqual } from "node:util";
import { fieldsWhere, meaninglessFields } from "../../protocols/fields/resolve.ts";
import type { Order, Query, Terms } from "../../protocols/message.ts";
import type { Profile } from "../../protocols/profile.ts";
import type { Protocol } from "../../protocols/protocol.ts";
import type { Fields, Value } from "../../wire/schema.ts";

/** The terms that a request does not have as they were asked, with the values that it should have had. */
export function wrongTerms(protocol: Protocol, profile: Profile, asked: Terms, request: Order | Query): Fields {
  // An order is on credit only if it was asked to be.
  const wanted: Fields = { CreditTag: "", ...asked };
  const sent: Fields = request;
  const wrong = Object.entries(wanted).filter(
    ([name, value]) => value !== undefined && !alike(value, sent[name]) && !isFree(protocol, request, name, value),
  );
  for (const name of protocol.trading.blankUnlessAsked ?? []) {
    const value = sent[name];
    if (value && !(name in asked)) wrong.push([name, blankLike(value)]);
  }
  const pbus = [profile.pbu, profile.otherPbu];
  if (profile.pbu !== undefined && !pbus.includes(request.BizPbu)) wrong.push(["BizPbu", profile.pbu]);
  return Object.fromEntries(wrong);
}

/** Whether the OMS may send something other than the value that it was given. */
function isFree({ trading }: Protocol, request: Order | Query, name: string, given: Value): boolean {
  // A query has only some of an order's terms.
  if (request.kind === "query" && !(name in request)) return true;
  if (fieldsWhere(trading.fields, request, ({ is }) => is === "free").includes(name)) return true;
  // What means nothing in an order's acknowledgement meant nothing in the order.
  const acknowledgement = { ...request, kind: "accepted", Pbu: "", SetID: "", ReportIndex: 0n } as const;
  return isBlank(given) && meaninglessFields(trading.fields, acknowledgement).includes(name);
}

function blankLike(value: Value): Value {
  if (typeof value === "bigint") return 0n;
  return typeof value === "number" ? 0 : "";
}

function isBlank(value: Value | undefined): boolean {
  return value === undefined || value === "" || value === 0n;
}

function alike(wanted: Value, sent: Value | undefined): boolean {
  if (isBlank(wanted)) return isBlank(sent);
  if (typeof wanted === "object" || typeof sent === "object") return isDeepStrictEqual(wanted, sent);
  // A code may be a number in one protocol and digits in another.
  return String(wanted) === String(sent);
}
