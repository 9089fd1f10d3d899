/** The session messages of Binary trading and Binary market data. */
import { merged } from "../../base/merged.ts";
import type { WireMessage } from "../../wire/codec.ts";
import type { Schema } from "../../wire/schema.ts";
import type { Application } from "../lfixt/dialect.ts";
import type { Dialect } from "../protocol.ts";
import { asMessage, kindsBy, toWire, fromWire, wireName } from "../translate.ts";

const names = { DefaultApplVerID: "PrtclVersion" };
const kinds = kindsBy({ logon: "Logon", logout: "Logout", heartbeat: "Heartbeat" });

export function binaryDialect(schemas: readonly Schema[], application: Application): Dialect {
  const session = new Map(
    schemas.filter(({ name }) => kinds.has(name)).map((schema) => [kinds.get(schema.name), schema]),
  );
  return {
    read(wire) {
      const kind = kinds.get(wire.schema.name);
      return kind ? asMessage(kind, fromWire(wire.fields, names)) : application.read(wire, undefined);
    },
    write(message, envelope): WireMessage | undefined {
      const schema = session.get(message.kind);
      const body = schema
        ? { schema, fields: toWire(schema.layout, message, names) }
        : application.write(message, envelope);
      return body && merged(body, { header: {} });
    },
    path: (message, name) =>
      kinds.has(message.schema.name) ? wireName(message.schema.layout, names, name) : application.path(message, name),
  };
}
