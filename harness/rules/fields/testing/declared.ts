/** Lists every field that a protocol's peers can send, each with what the table expects of it. */
import fc from "fast-check";
import { declaredFor, expectationIn } from "../../../protocols/fields/resolve.ts";
import { isScalar } from "../../../wire/schema.ts";

const ENVELOPE = { MsgSeqNum: 1n, SenderCompID: "A", TargetCompID: "B", now: 0 };
const DRAWS = 24;

/** Every field is there, and one with a list of values holds one of them. */
function anyValues(layout, when = {}, prefix = "") {
  const members = Object.entries(layout).map(([name, field]) => {
    const path = prefix + name;
    if (when[path]) return [name, fc.constantFrom(...when[path])];
    if (field.kind === "record") return [name, anyValues(field.layout, when, `${path}.`)];
    if (field.kind === "group") return [name, anyValues(field.layout).map((entry) => [entry])];
    if (!isScalar(field)) return [name, fc.constant(Buffer.alloc(0))];
    const typed = { text: String, integer: Number }[field.kind] ?? BigInt;
    return [name, fc.constantFrom(...Object.keys(field.values ?? field.names ?? { 1: "" }).map(typed))];
  });
  return fc.record(Object.fromEntries(members));
}

function leavesOf(layout, prefix = "") {
  return Object.entries(layout).flatMap(([name, field]) => {
    if (field.kind === "record") return leavesOf(field.layout, `${prefix}${name}.`);
    if (field.kind === "group") return leavesOf(field.layout, `${prefix}${name}[0].`);
    return [{ path: prefix + name, name, field }];
  });
}

/** The fields that a message's own parties give it, which made-up roles would not. */
function partyNames({ dialect }, schema, message, from) {
  const written = dialect.write(message, { ...ENVELOPE, from });
  if (written?.schema !== schema) return [];
  return Object.keys(dialect.read(written, from)).filter((name) => dialect.path(written, name).endsWith("PartyID"));
}

/** The names that the table may know a wire field by, the likeliest first. */
function namesOf({ dialect }, wire, message, { path, name }) {
  const holders = Object.keys(message).filter((own) => own !== "Parties" && message[own] !== undefined);
  // The role of a made-up party says nothing, so `partyNames` stands in for it.
  const own = holders.filter((holder) => name !== "PartyID" && dialect.path(wire, holder) === path);
  const group = holders.find((holder) => path.startsWith(`${dialect.path(wire, holder)}[0].`));
  const members = Object.keys(message[group]?.[0] ?? {});
  const member = members.find((inner) => dialect.path(wire, `${group}[0].${inner}`) === path) ?? name;
  return [...own, ...(group ? [group, `${group}.${member}`] : []), name];
}

function fieldsOf(protocol, wire, from) {
  const { schema } = wire;
  const message = protocol.dialect.read(wire, from);
  if (message.kind === "unread") return [];
  const declared = declaredFor(protocol.trading.fields, message.kind, from, schema);
  const found = (path, field, names) => {
    const name = names.find((candidate) => declared.has(candidate)) ?? names[0];
    const expectation = declared.has(name) ? expectationIn(message, declared.get(name)) : undefined;
    return { schema: schema.name, kind: message.kind, from, path, field, name, expectation };
  };
  return [
    ...leavesOf(protocol.codec.header).map(({ path, field }) => found(path, field, [path])),
    ...leavesOf(schema.layout).map((leaf) => found(leaf.path, leaf.field, namesOf(protocol, wire, message, leaf))),
    ...partyNames(protocol, schema, message, from).map((name) => found(name, undefined, [name])),
  ];
}

/** A field comes once for each kind of message that its schema can spell, and each expectation that it can have. */
export function everyField(protocol) {
  return protocol.codec.schemas.flatMap((schema) => {
    const drawn = fc.sample(anyValues(schema.layout, schema.when), { seed: 1, numRuns: DRAWS });
    const senders = schema.from === "both" ? ["gateway", "oms"] : [schema.from];
    const seen = new Set();
    return senders.flatMap((from) =>
      drawn.flatMap((fields) => {
        const wire = { schema, header: { MsgSeqNum: 1n }, fields };
        const { kind, OrdType } = protocol.dialect.read(wire, from);
        const isNew = seen.size < seen.add(`${from} ${kind} ${OrdType}`).size;
        return isNew ? fieldsOf(protocol, wire, from) : [];
      }),
    );
  });
}
