/** Ways to bend what a market-data peer sends and hears, by the name of the message. */
import type { MessageLink } from "../../../link/connection.ts";
import type { Frame } from "../../../link/frame.ts";
import { itemsOf } from "../../../protocols/szse/market-data-items.ts";
import type { Item, ItemOf, Snapshot, SnapshotEntry } from "../../../protocols/szse/market-data-items.ts";
import type { Fields } from "../../../wire/schema.ts";
import type { Parts } from "../../parts.ts";
import { overrideMethod, altersInbound, intercepts, type Mutation } from "../mutations.ts";

type Name = Item["name"];
type Names<N extends Name> = N | readonly N[];

export const TICKS = ["TickOrder", "TickTrade"] as const;

function is<N extends Name>(names: Names<N>, item: Item | undefined): item is ItemOf<N> {
  return item !== undefined && [names].flat().includes(item.name as never);
}

/** Does this instead of sending such a message. */
export function publishes<N extends Name>(
  names: Names<N>,
  act: (item: ItemOf<N>, link: MessageLink, parts: Parts) => unknown,
): Mutation {
  return intercepts((link, parts) => ({
    send(message, damage) {
      const [item] = itemsOf(message);
      if (is(names, item)) act(item, link, parts);
      else link.send(message, damage);
    },
  }));
}

export function rewrites<N extends Name>(names: Names<N>, change: (item: ItemOf<N>) => Fields | false): Mutation {
  return publishes(names, (item, link) => link.send({ ...item, ...change(item) }));
}

export function withholds<N extends Name>(names: Names<N>, when: (item: ItemOf<N>) => boolean = () => true): Mutation {
  return publishes(names, (item, link) => when(item) || link.send(item));
}

export function mistakes<N extends Name>(names: Names<N>, change: (item: ItemOf<N>) => Fields | false): Mutation {
  return altersInbound("other", (message) => {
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
export function answers(change: (answer: Item[], request: ItemOf<"Resend">) => Item[]): Mutation {
  return overrideMethod("Archive", "answer", (right, request) => change(right(), request));
}

export function entries(
  change: (entry: SnapshotEntry) => Partial<SnapshotEntry> | false,
): (snapshot: Snapshot) => Snapshot {
  return (snapshot) => ({
    ...snapshot,
    MDEntries: snapshot.MDEntries?.map((entry) => ({ ...entry, ...change(entry) })),
  });
}
