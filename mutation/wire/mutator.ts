/** Changes fields of the frames that a reference peer writes. A mutant is named by its context and its field. */
import { Frame } from "../../harness/link/frame.ts";
import { declaredFor, expectationIn } from "../../harness/protocols/fields/resolve.ts";
import { fieldsOf, isIndexed, isRequest, streamKey } from "../../harness/protocols/message.ts";
import { orderTypeOf, requestKey, type Protocol } from "../../harness/protocols/protocol.ts";
import type { PlannedCase } from "../../harness/scenario/case.ts";
import { onSockets } from "../../harness/simulator/faults/mutations.ts";
import { EncodeError } from "../../harness/wire/codec.ts";
import type { Role } from "../../harness/wire/schema.ts";
import type { MutatedPeer, Mutator } from "../play.ts";
import { changedAt, pathsIn } from "./values.ts";

/** Given each frame, with its context and whether it is sent again. Returns the bytes to send. */
type Filter = (frame: Frame, context: string, again: boolean) => Buffer;

export class WireMutator implements Mutator {
  /** Those that the table of fields declares free in some message. They are played only where it does not. */
  readonly free = new Set<string>();

  constructor(
    private readonly protocol: Protocol,
    private readonly role: Role,
  ) {}

  mutate(_: PlannedCase, names: readonly string[]): MutatedPeer {
    const reached = new Set<string>();
    const filter = names.length === 0 ? this.noting(reached) : this.changing(names, reached);
    const sent = new Set<string>();
    let connections = 0;
    const mutation = onSockets((socket) => {
      const later = connections++ > 0;
      return {
        write: (bytes) => {
          const frame = new Frame(this.protocol, bytes, this.role);
          const identity = identityOf(frame);
          const again = identity === undefined ? later : sent.has(identity);
          if (identity !== undefined) sent.add(identity);
          socket.write(filter(frame, this.contextOf(frame), again));
        },
      };
    });
    return { mutation, reached: () => reached };
  }

  private contextOf(frame: Frame): string {
    const message = fieldsOf(frame.message);
    const { kind, BizID, Side, OrdType, TimeInForce, MinQty, OrderQty } = message;
    const type = OrdType && orderTypeOf(this.protocol, { BizID, OrdType, TimeInForce, MinQty, OrderQty })?.name;
    return `${this.role} ${kind} ${frame.name} ${BizID || "-"} ${Side || "-"} ${type || "-"}`;
  }

  private noting(reached: Set<string>): Filter {
    const seen = new Set<string>();
    return (frame, context, again) => {
      const prefix = prefixOf(context, again);
      const { schema, header, fields } = frame.decoded;
      if (seen.has(prefix) || !schema || !fields) return frame.bytes;
      seen.add(prefix);
      const free = freePaths(frame, this.role);
      for (const path of [...pathsIn(this.protocol.codec.header, header), ...pathsIn(schema.layout, fields)]) {
        const isFree = free.has(path) || free.has(path.replace(/\[\d+]/, "[0]")) || free.has(path.replace(/\[.*/, ""));
        (isFree ? this.free : reached).add(prefix + path);
      }
      return frame.bytes;
    };
  }

  /** A mutant of a first sending changes its repeats too, or the difference alone would give it away. */
  private changing(names: readonly string[], reached: Set<string>): Filter {
    return (frame, context, again) => {
      const prefixes = [prefixOf(context, false), ...(again ? [prefixOf(context, true)] : [])];
      const due = names.filter((name) => prefixes.some((prefix) => name.startsWith(prefix)));
      for (const name of due) reached.add(name);
      const paths = new Set(due.map((name) => name.slice(name.lastIndexOf(" ") + 1)));
      return paths.size > 0 ? withChanges(frame, paths) : frame.bytes;
    };
  }
}

function prefixOf(context: string, again: boolean): string {
  return `${context} ${again ? "again" : "first"} `;
}

/** What a report or a request is known by. Any other message counts as sent again on a later connection. */
function identityOf({ protocol, message }: Frame): string | undefined {
  if (isIndexed(message)) return `${streamKey(message)} ${message.ReportIndex}`;
  return isRequest(message) ? requestKey(protocol, message) : undefined;
}

function freePaths(frame: Frame, from: Role): Set<string> {
  const { protocol, message, decoded } = frame;
  const declared = [...declaredFor(protocol.trading.fields, message.kind, from, decoded.schema)];
  const free = declared.filter(([, expectations]) => expectationIn(message, expectations)?.is === "free");
  return new Set(free.map(([name]) => frame.pathOf(name.replace(".", "[0]."))));
}

function withChanges({ protocol: { codec }, decoded, bytes }: Frame, paths: Iterable<string>): Buffer {
  const { schema } = decoded;
  let { header, fields } = decoded;
  if (!schema || !fields) return bytes;
  for (const path of paths) {
    header = changedAt(codec.header, header, path);
    fields = changedAt(schema.layout, fields, path);
  }
  try {
    return codec.encode({ schema, header, fields });
  } catch (error) {
    // A crash would count as a catch.
    if (error instanceof EncodeError) return bytes;
    throw error;
  }
}
