/** A protocol's table of expectations, as it applies to one message. */
import { isScalar, type Fields, type Role, type Schema } from "../../wire/schema.ts";
import { isAnswer, type Message } from "../message.ts";
import { reserved, type FieldExpectation, type FieldRow, type FieldTable } from "./table.ts";

/** A field's expectation: the first of `exceptions` whose condition the message meets, or else the usual one. */
export interface Declared {
  readonly usual: FieldExpectation | undefined;
  readonly exceptions: readonly { readonly when: (message: Fields) => boolean; readonly then: FieldExpectation }[];
}

function applies({ kinds, from, schemas }: FieldRow, kind: Message["kind"], sender: Role, schema?: Schema): boolean {
  const named = (name: string): boolean => schema?.name === name || schema?.name.startsWith(`${name}.`) === true;
  return (kinds?.includes(kind) ?? true) && (from ?? sender) === sender && (schemas?.some(named) ?? true);
}

/** Without a schema, the rows for particular schemas are left out. */
export function declaredFor(
  table: FieldTable | undefined,
  kind: Message["kind"],
  sender: Role,
  schema?: Schema,
): Map<string, Declared> {
  const declared = new Map<string, Declared>();
  for (const { when, fields } of table?.filter((row) => applies(row, kind, sender, schema)) ?? []) {
    for (const [name, then] of Object.entries(fields)) {
      const { usual, exceptions = [] } = declared.get(name) ?? {};
      declared.set(name, when ? { usual, exceptions: [{ when, then }, ...exceptions] } : always(then));
    }
  }
  for (const [name, field] of Object.entries(schema?.layout ?? {})) {
    if (field.unused && isScalar(field)) declared.set(name, always(reserved));
  }
  return declared;
}

function always(usual: FieldExpectation): Declared {
  return { usual, exceptions: [] };
}

export function expectationIn(message: Fields, { usual, exceptions }: Declared): FieldExpectation | undefined {
  for (const { when, then } of exceptions) if (when(message)) return then;
  return usual;
}

/** The names of the fields whose expectation in this message passes a test. */
export function fieldsWhere(
  table: FieldTable | undefined,
  message: Message,
  test: (expectation: FieldExpectation) => boolean,
  schema?: Schema,
): string[] {
  const sender = isAnswer(message) ? "gateway" : "oms";
  return [...declaredFor(table, message.kind, sender, schema)].flatMap(([name, declared]) => {
    const expectation = expectationIn(message, declared);
    return expectation && test(expectation) ? name : [];
  });
}

/** The fields of a request or an answer that mean nothing in it. Nothing is asserted about them. */
export function meaninglessFields(table: FieldTable | undefined, message: Message, schema?: Schema): string[] {
  return fieldsWhere(table, message, (expectation) => expectation.is === "free" && !!expectation.meaningless, schema);
}
