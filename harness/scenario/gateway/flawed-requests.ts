/** Ways to spoil one field of a valid request, found from the protocol's layouts and its table of fields. */
import { catalogue } from "../../catalogue/index.ts";
import { Frame } from "../../link/frame.ts";
import { fieldsWhere, meaninglessFields } from "../../protocols/fields/resolve.ts";
import { fieldsOf, SELL, type Order, type Request, type Terms } from "../../protocols/message.ts";
import { businessOf, cites, hasValues, type OrderCheck, type Protocol } from "../../protocols/protocol.ts";
import { asType, wireBytes } from "../../protocols/requests.ts";
import { binds } from "../../rules/requirements.ts";
import type { Damage } from "../../wire/codec.ts";
import type { Fields } from "../../wire/schema.ts";
import type { TradingSession } from "./trading-session.ts";
import type { GatewayUnderTest } from "./under-test.ts";

interface Spoiling {
  readonly field: string;
  readonly changes?: Terms;
  readonly damage?: Damage;
}

/** These have cases of their own. */
const IDENTITY = ["BizID", "BizPbu", "ClOrdID"];
const UNLISTED = 9;

/** An order that breaks a check, and then the same on each side and of each type, so long as it still does. */
export function everyWayOfBreaking(protocol: Protocol, check: OrderCheck, order: Order): Order[] {
  const business = businessOf(protocol, order);
  if (!business || check.business) return [order];
  const typed = protocol.trading.orderTypes.map((type) => ({ ...order, ...asType(protocol, order, type) }));
  const ways = [order, ...typed].flatMap((one) => [one, { ...one, Side: SELL }]);
  const distinct = ways.filter((one, at) => ways.findIndex((other) => hasValues(other, one)) === at);
  return distinct.filter((one) => one === order || !check.holds(one, business));
}

export async function expectEachSpoilingRefused(
  gateway: GatewayUnderTest,
  first: TradingSession,
  requests: readonly Request[],
): Promise<void> {
  const { protocol, ids } = gateway.runtime;
  let session = first;
  for (const valid of requests) {
    for (const { field, changes, damage } of spoilingsOf(protocol, valid, gateway.shared)) {
      if (!session.live) session = await gateway.logOnAfresh();
      await session.expectNotCarriedOut(session.send({ ...valid, ...changes, ClOrdID: ids.next() }, damage), field);
    }
  }
}

/** `shared`: an acknowledgement that repeats a value outside its list would be replayed to later cases, and fail them. */
function spoilingsOf(protocol: Protocol, request: Request, shared: boolean): Spoiling[] {
  const { checks, cancelRepeats } = protocol.trading;
  const business = businessOf(protocol, request);
  const bytes = wireBytes(protocol, request);
  if (!business || !bytes) return [];
  const frame = new Frame(protocol, bytes, "oms");
  const hasOwnCase = ({ field, changes }: Spoiling): boolean => {
    if (IDENTITY.includes(field)) return true;
    if (request.kind !== "order") return request.kind === "cancel" && cancelRepeats.some((name) => name === field);
    const broken = checks.filter((check) => !check.holds({ ...request, ...changes }, business));
    return broken.some(({ requirement }) => binds(catalogue[requirement], "gateway"));
  };
  const all = [...blanks(frame), ...(shared ? [] : unlisted(frame)), ...prices(frame), ...missingTag(frame)];
  return all.filter((spoiling) => !hasOwnCase(spoiling));
}

function termsIn({ protocol, message, decoded }: Frame, onlyRequired = false): string[] {
  return fieldsWhere(
    protocol.trading.fields,
    message,
    (expectation) => expectation.is === "asked" && (!onlyRequired || Boolean(expectation.required)),
    decoded.schema,
  );
}

function blanks(frame: Frame): Spoiling[] {
  const values: Fields = frame.message;
  return termsIn(frame, true).flatMap((field) => (values[field] ? { field, changes: { [field]: "" } } : []));
}

function unlisted(frame: Frame): Spoiling[] {
  const { protocol, message } = frame;
  const { BizID = "", BizPbu = "", ClOrdID = "" } = fieldsOf(message);
  const ack = { kind: "accepted", BizID, BizPbu, ClOrdID, Pbu: "", SetID: "", ReportIndex: 1n } as const;
  const meaningless = meaninglessFields(protocol.trading.fields, ack);
  return termsIn(frame).flatMap((field) => {
    const declared = frame.spanOf(field)?.field;
    if (!declared?.values || declared.unused || UNLISTED in declared.values || meaningless.includes(field)) return [];
    return { field, changes: { [field]: declared.kind === "text" ? String(UNLISTED) : UNLISTED } };
  });
}

/** Outside the book a price may be 0, and one below that is sent only where no trade could have it. */
function prices({ protocol, message }: Frame): Spoiling[] {
  if (message.kind !== "order" || !message.Price) return [];
  const trades = businessOf(protocol, message)?.trades;
  if (trades !== "book" && trades !== "never") return [];
  return [{ field: "Price", changes: { Price: trades === "book" ? 0n : -message.Price } }];
}

/** One whose value is blank, so that a gateway which takes the request has nothing wrong to repeat. */
function missingTag(frame: Frame): Spoiling[] {
  if (cites(frame.protocol, "step.missing-tag")) return [];
  const values: Fields = frame.message;
  const field = termsIn(frame).find((name) => values[name] === "" && frame.spanOf(name)?.field.tag !== undefined);
  return field === undefined ? [] : [{ field, damage: { raw: { [frame.pathOf(field)]: null } } }];
}
