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
  const free = fieldsWhere(protocol.trading.fields, request, ({ is }) => is === "free");
  const unused = unusedIn(protocol, request);
  const wrong = Object.entries(wanted).filter(([name, value]) => {
    if (value === undefined || free.includes(name) || alike(value, sent[name])) return false;
    // A query has only some of an order's terms.
    if (request.kind === "query" && sent[name] === undefined) return false;
    return !(isBlank(value) && unused.includes(name));
  });
  const pbus = [profile.pbu, profile.otherPbu];
  if (profile.pbu !== undefined && !pbus.includes(request.BizPbu)) wrong.push(["BizPbu", profile.pbu]);
  return Object.fromEntries(wrong);
}

/** What means nothing in an order's acknowledgement meant nothing in the order. */
function unusedIn({ trading }: Protocol, request: Order | Query): readonly string[] {
  return meaninglessFields(trading.fields, { ...request, kind: "accepted", Pbu: "", SetID: "", ReportIndex: 0n });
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
