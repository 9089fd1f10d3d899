/** The table of expectations, resolved once for each schema, kind and sender. */
import { getOrMake } from "../../base/maps.ts";
import type { RequirementId } from "../../catalogue/index.ts";
import type { FrameEntry } from "../../link/transcript.ts";
import { declaredFor, type Declared } from "../../protocols/fields/resolve.ts";
import type { Message } from "../../protocols/message.ts";
import type { Protocol, Trading } from "../../protocols/protocol.ts";
import type { Field, Layout, Role, Schema } from "../../wire/schema.ts";

export interface PlannedField extends Declared {
  readonly name: string;
  /** The wire field of the same name, which a time always has. */
  readonly wire: Field | undefined;
  /** Whatever the message, it is left to another rule or to a case. */
  readonly judgedElsewhere: boolean;
  /** The requirement by which it repeats its request, if it does so whatever the message. */
  readonly echoedBy: RequirementId | undefined;
}

export class Plan {
  readonly body: ReadonlyMap<string, PlannedField>;
  /** As the last message had them. The next one mostly has the same. */
  private readonly names: string[] = [];
  private readonly fields: (PlannedField | undefined)[] = [];

  constructor(
    body: readonly PlannedField[],
    readonly header: readonly PlannedField[],
  ) {
    this.body = new Map(body.map((field) => [field.name, field]));
  }

  /** As `body.get`, for the field that a message has at this position. */
  fieldAt(position: number, name: string): PlannedField | undefined {
    if (this.names[position] !== name) {
      this.names[position] = name;
      this.fields[position] = this.body.get(name);
    }
    return this.fields[position];
  }
}

type Plans = Map<Schema, Record<Role, Map<string, Plan>>>;

const plansByTable = new WeakMap<Trading, Plans>();
const EMPTY = new Plan([], []);

export function planOf({ frame, from }: FrameEntry): Plan {
  const { protocol, decoded, message } = frame;
  const { schema } = decoded;
  if (!schema || message.kind === "unread") return EMPTY;
  const bySchema = getOrMake(plansByTable, protocol.trading, () => new Map());
  const byKind = getOrMake(bySchema, schema, () => ({ gateway: new Map(), oms: new Map() }));
  const plans = from === "oms" ? byKind.oms : byKind.gateway;
  return getOrMake(plans, message.kind, () => planFor(protocol, schema, message.kind, from));
}

function planFor({ trading, codec }: Protocol, schema: Schema, kind: Message["kind"], from: Role): Plan {
  const { header } = codec;
  const planned = [...declaredFor(trading.fields, kind, from, schema)].map(([name, { usual, exceptions }]) => {
    const always = exceptions.length === 0 ? usual : undefined;
    return {
      name,
      usual,
      exceptions,
      wire: header[name] ?? fieldNamed(schema.layout, name),
      judgedElsewhere: always?.is === "judged" || (always?.is === "asked" && !always.required),
      // A cancellation has two requests to repeat.
      echoedBy: always?.is === "echo" && kind !== "cancelled" ? always.requirement : undefined,
    };
  });
  return new Plan(
    planned.filter(({ name }) => !(name in header)),
    planned.filter(({ name }) => name in header),
  );
}

function fieldNamed(layout: Layout, name: string): Field | undefined {
  const record = Object.values(layout).find((field) => field.kind === "record");
  return layout[name] ?? record?.layout[name];
}
