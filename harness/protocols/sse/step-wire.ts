import type { Layout, Schema } from "../../wire/schema.ts";
import { TagValueCodec } from "../../wire/tag-value/codec.ts";
import { BEGIN_STRING } from "../lfixt/messages.ts";
import type { WireProtocol } from "../wire-protocol.ts";
import type { ExecTypeFields } from "./step-exec-types.ts";
import * as step from "./step-messages.ts";

const { Logon, Logout, Heartbeat, TestRequest, ResendRequest, Reject, SequenceReset } = step;
const session: readonly Schema[] = [Logon, Logout, Heartbeat, TestRequest, ResendRequest, Reject, SequenceReset];

/** 4.1, 4.1.1 and 4.1.2 of each SSE STEP document. `schemas` are its application messages. */
export function stepWire(
  schemas: readonly Schema[],
  execTypeFields: ExecTypeFields,
  header: Layout = step.header,
): Pick<WireProtocol, "codec" | "ignoresExtensions" | "reconciled"> {
  return {
    codec: new TagValueCodec({
      // Each edition has copies, since what is cached for a schema can depend on the header.
      schemas: [...session.map((schema) => ({ ...schema })), ...schemas],
      beginString: BEGIN_STRING,
      header,
      maxFrame: 4096,
      encoding: "ascii",
      places: "exactly",
      empty: "space",
      trailingSpaces: "padding",
      order: "in-groups",
    }),
    ignoresExtensions: { types: [], fields: [] },
    reconciled({ name }, fields) {
      if (name !== "ExecutionReport") return fields;
      if (execTypeFields.lacking(fields)) return undefined;
      const foreign = execTypeFields.foreignTo(fields["ExecType"]).map((field) => [field, undefined] as const);
      return { ...fields, ...Object.fromEntries(foreign) };
    },
  };
}
