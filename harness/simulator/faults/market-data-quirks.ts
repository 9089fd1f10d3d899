/** Ways to bend what a market-data peer sends and hears, by the name of the message. */
import type { Line } from "../../link/connection.ts";
import type { Frame } from "../../link/frame.ts";
import { itemsOf } from "../../protocols/szse/market-data-items.ts";
import type { Item, ItemOf, Snapshot, SnapshotEntry } from "../../protocols/szse/market-data-items.ts";
import type { Fields } from "../../wire/schema.ts";
import type { Parts } from "../parts.ts";
import { bends, mishears, taps, type Quirk } from "./quirks.ts";

type Name = Item["name"];
type Names<N extends Name> = N | readonly N[];

export const TICKS = ["TickOrder", "TickTrade"] as const;

function is<N extends Name>(names: Names<N>, item: Item | undefined): item is ItemOf<N> {
  return item !== undefined && [names].flat().includes(item.name as never);
}

/** Does this instead of sending such a message. */
export function publishes<N extends Name>(
  names: Names<N>,
  act: (item: ItemOf<N>, line: Line, parts: Parts) => unknown,
): Quirk {
  return taps((line, parts) => ({
    send(message, damage) {
      const [item] = itemsOf(message);
      if (is(names, item)) act(item, line, parts);
      else line.send(message, damage);
    },
  }));
}

export function rewrites<N extends Name>(names: Names<N>, change: (item: ItemOf<N>) => Fields | false): Quirk {
  return publishes(names, (item, line) => line.send({ ...item, ...change(item) }));
}

export function withholds<N extends Name>(names: Names<N>, when: (item: ItemOf<N>) => boolean = () => true): Quirk {
  return publishes(names, (item, line) => when(item) || line.send(item));
}

export function mistakes<N extends Name>(names: Names<N>, change: (item: ItemOf<N>) => Fields | false): Quirk {
  return mishears("other", (message) => {
    const [item] = itemsOf(message);
    return is(names, item) && change(item);
  });
}

export function holding<N extends Name>(
  names: Names<N>,
  when: (item: ItemOf<N>) => boolean = () => true,
): (frame: Frame) => boolean {
  return ({ message }) => itemsOf(message).some((item) => is(names, item) && when(item));
}

/** The gateway's answer to each request is changed so. */
export function answers(change: (answer: Item[], request: ItemOf<"Resend">) => Item[]): Quirk {
  return bends("Archive", "answer", (right, request) => change(right(), request));
}

export function entries(
  change: (entry: SnapshotEntry) => Partial<SnapshotEntry> | false,
): (snapshot: Snapshot) => Snapshot {
  return (snapshot) => ({
    ...snapshot,
    MDEntries: snapshot.MDEntries?.map((entry) => ({ ...entry, ...change(entry) })),
  });
}
