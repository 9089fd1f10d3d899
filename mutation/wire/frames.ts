/** The frames that a reference peer writes, each in its context. A mutant is named by a context and a field. */
import { Frame } from "../../harness/link/frame.ts";
import { fieldsOf, isIndexed, isRequest, streamKey } from "../../harness/protocols/message.ts";
import { orderTypeOf, requestKey, type Protocol } from "../../harness/protocols/protocol.ts";
import { onSockets, type Mutation } from "../../harness/simulator/faults/mutations.ts";
import { EncodeError } from "../../harness/wire/codec.ts";
import type { Role } from "../../harness/wire/schema.ts";
import { changedAt } from "./values.ts";

export interface Context {
  /** The message's kind, business, side and order type. */
  readonly own: string;
  /** Its kind alone, for the fields that place it in its session and its stream. */
  readonly ofKind: string;
}

/** Given each frame, with its context and whether it is sent again. Returns the bytes to send. */
export type Filter = (frame: Frame, context: Context, again: boolean) => Buffer;

/** It remembers what was sent across a restart of the peer, so each play needs its own. */
export function filtering(protocol: Protocol, role: Role, filter: Filter): Mutation {
  const sendings = new Sendings();
  let connections = 0;
  return onSockets((socket) => {
    const later = connections++ > 0;
    return {
      write(bytes) {
        const frame = new Frame(protocol, bytes, role);
        socket.write(filter(frame, contextOf(frame, role), sendings.isRepeat(frame, later)));
      },
    };
  });
}

export class Sendings {
  private readonly sent = new Set<string>();

  /** Takes a frame in. What is neither a report nor a request counts as sent again on a `later` connection. */
  isRepeat(frame: Frame, later: boolean): boolean {
    const identity = identityOf(frame);
    if (identity === undefined) return later;
    const repeat = this.sent.has(identity);
    this.sent.add(identity);
    return repeat;
  }
}

/** What a report or a request is known by. */
function identityOf({ protocol, message }: Frame): string | undefined {
  if (isIndexed(message)) return `${streamKey(message)} ${message.ReportIndex}`;
  return isRequest(message) ? requestKey(protocol, message) : undefined;
}

export function contextOf({ protocol, message }: Frame, role: Role): Context {
  const { kind, BizID, Side, OrdType, TimeInForce, MinQty, OrderQty } = fieldsOf(message);
  const type = OrdType && orderTypeOf(protocol, { BizID, OrdType, TimeInForce, MinQty, OrderQty })?.name;
  return {
    own: `${role} ${kind} ${BizID || "-"} ${Side || "-"} ${type || "-"}`,
    ofKind: `${role} ${kind} * * *`,
  };
}

/** A mutant's name, less its path. */
export function prefixOf(context: string, again: boolean): string {
  return `${context} ${again ? "again" : "first"} `;
}

export function partsOf(name: string): { prefix: string; path: string } {
  const at = name.lastIndexOf(" ") + 1;
  return { prefix: name.slice(0, at), path: name.slice(at) };
}

export function byTheirPrefix(names: readonly string[]): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const name of names) {
    const { prefix } = partsOf(name);
    groups.set(prefix, [...(groups.get(prefix) ?? []), name]);
  }
  return groups;
}

export function withChanges({ protocol: { codec }, decoded, bytes }: Frame, paths: Iterable<string>): Buffer {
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
