/** The table of expectations, resolved once for each schema, kind and sender. */
import type { FrameEntry } from "../../link/transcript.ts";
import { declaredFor, type Declared } from "../../protocols/fields/resolve.ts";
import type { Trading } from "../../protocols/protocol.ts";
import type { Field, Layout, Role, Schema } from "../../wire/schema.ts";

export interface PlannedField extends Declared {
  readonly name: string;
  /** The wire field of the same name, which a time always has. */
  readonly wire: Field | undefined;
}

export interface Plan {
  readonly body: ReadonlyMap<string, PlannedField>;
  readonly header: readonly PlannedField[];
}

type Plans = Map<Schema, Record<Role, Map<string, Plan>>>;

const plansByTable = new WeakMap<Trading, Plans>();
const EMPTY: Plan = { body: new Map(), header: [] };

export function planOf({ frame, from }: FrameEntry): Plan {
  const { protocol, decoded, message } = frame;
  const { schema } = decoded;
  if (!schema || message.kind === "unread") return EMPTY;
  const plans = lookUp(plansByTable, protocol.trading, (): Plans => new Map());
  const byKind = lookUp(plans, schema, () => ({ gateway: new Map<string, Plan>(), oms: new Map<string, Plan>() }));
  return lookUp(byKind[from], message.kind, () => {
    const { header } = protocol.codec;
    const planned = [...declaredFor(protocol.trading.fields, message.kind, from, schema)].map(([name, declared]) => {
      return { ...declared, name, wire: header[name] ?? fieldNamed(schema.layout, name) };
    });
    const inBody = planned.filter(({ name }) => !(name in header));
    return {
      body: new Map(inBody.map((field) => [field.name, field])),
      header: planned.filter(({ name }) => name in header),
    };
  });
}

interface Cache<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

function lookUp<K, V>(cache: Cache<K, V>, key: K, create: () => V): V {
  const known = cache.get(key);
  if (known !== undefined) return known;
  const created = create();
  cache.set(key, created);
  return created;
}

function fieldNamed(layout: Layout, name: string): Field | undefined {
  const record = Object.values(layout).find((field) => field.kind === "record");
  return layout[name] ?? record?.layout[name];
}
