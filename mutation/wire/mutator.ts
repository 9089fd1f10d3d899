/** Changes fields of the frames that a reference peer writes. */
import type { Frame } from "../../harness/link/frame.ts";
import { declaredFor, expectationIn } from "../../harness/protocols/fields/resolve.ts";
import { isIndexed, type Message } from "../../harness/protocols/message.ts";
import type { Protocol } from "../../harness/protocols/protocol.ts";
import type { PlannedCase } from "../../harness/scenario/case.ts";
import type { Role } from "../../harness/wire/schema.ts";
import type { MutatedPeer, Mutator } from "../play.ts";
import { byTheirPrefix, filtering, partsOf, prefixOf, withChanges, type Filter } from "./frames.ts";
import { pathsIn } from "./values.ts";

/** The fields that are changed once for each kind of message, and not for each business. */
function placedBy(message: Message, again: boolean): string[] {
  if (isIndexed(message)) return ["Pbu", "SetID", "ReportIndex"];
  // Each business's own refusal has had these changed on the first connection.
  return message.kind === "orderReject" && again ? ["BizID", "BizPbu", "ClOrdID"] : [];
}

export class WireMutator implements Mutator {
  /** Those that the table of fields declares free in some message. They are played only where it does not. */
  readonly free = new Set<string>();

  constructor(
    private readonly protocol: Protocol,
    private readonly role: Role,
  ) {}

  mutate(_: PlannedCase, names: readonly string[]): MutatedPeer {
    const reached = new Set<string>();
    const filter = names.length === 0 ? this.noting(reached) : changing(names, reached);
    return { mutation: filtering(this.protocol, this.role, filter), reached: () => reached };
  }

  private noting(reached: Set<string>): Filter {
    const seen = new Set<string>();
    return (frame, context, again) => {
      const prefix = prefixOf(context.own, again);
      const { schema, header, fields } = frame.decoded;
      if (!schema || !fields || seen.has(prefix + schema.name)) return frame.bytes;
      seen.add(prefix + schema.name);
      // Whatever a report held, its replay must hold too.
      const free = again && isIndexed(frame.message) ? new Set<string>() : freePaths(frame, this.role);
      const inHeader = pathsIn(this.protocol.codec.header, header);
      const placing = [...inHeader, ...placedBy(frame.message, again).map((name) => frame.pathOf(name))];
      for (const path of [...inHeader, ...pathsIn(schema.layout, fields)]) {
        const isFree = [path, path.replace(/\[\d+]/, "[0]"), path.replace(/\[.*/, "")].some((one) => free.has(one));
        (isFree ? this.free : reached).add((placing.includes(path) ? prefixOf(context.ofKind, again) : prefix) + path);
      }
      return frame.bytes;
    };
  }
}

/** A mutant of a first sending changes its repeats too, or the difference alone would give it away. */
function changing(names: readonly string[], reached: Set<string>): Filter {
  const byPrefix = byTheirPrefix(names);
  return (frame, context, again) => {
    const prefixes = [context.own, context.ofKind].flatMap((one) => [prefixOf(one, false), prefixOf(one, again)]);
    const named = prefixes.flatMap((prefix) => byPrefix.get(prefix) ?? []);
    // Two changes to a list of partitions can undo one another, so the others wait for a later play.
    const due = frame.message.kind === "streamInfo" ? named.slice(0, 1) : named;
    for (const name of due) reached.add(name);
    return due.length > 0 ? withChanges(frame, new Set(due.map((name) => partsOf(name).path))) : frame.bytes;
  };
}

function freePaths(frame: Frame, from: Role): Set<string> {
  const { protocol, message, decoded } = frame;
  const declared = [...declaredFor(protocol.trading.fields, message.kind, from, decoded.schema)];
  const free = declared.filter(([, expectations]) => expectationIn(message, expectations)?.is === "free");
  return new Set(free.map(([name]) => frame.pathOf(name.replace(".", "[0]."))));
}
