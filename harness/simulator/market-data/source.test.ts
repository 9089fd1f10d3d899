import { expect, test } from "vitest";
import { Frame } from "../../link/frame.ts";
import { wireBytes } from "../../protocols/requests.ts";
import { protocol as binary } from "../../protocols/szse-md-binary/protocol.ts";
import { protocol as step } from "../../protocols/szse-md-step/protocol.ts";
import { Archive } from "./archive.ts";
import { Source } from "./source.ts";

/** The guide's tables in 4.3. */
test.each([
  ["security-status", "390013", "f"],
  ["auction-snapshots", "300111", "W"],
  ["auction-ticks", "300192 300191", "UA201 UA202"],
  ["negotiated-ticks", "300592 300591", "UA201 UA202"],
  ["lending-ticks", "300792 300791", "UA201 UA202"],
  ["after-hours-snapshots", "300611", "W"],
  ["indices", "309011", "W"],
  ["volume-statistics", "309111", "W"],
  ["announcements", "390012", "B"],
])("%s goes out as %s or %s, and means the same in both", (feed, ...types) => {
  const items = new Source(binary.marketData, new Archive()).next(feed, 0);
  [binary, step].forEach((protocol, at) => {
    const frames = items.map((item) => new Frame(protocol, wireBytes(protocol, item)));
    expect([...new Set(frames.map(({ decoded }) => decoded.msgType))].join(" ")).toBe(types[at]);
    expect(frames.flatMap(({ findings }) => findings)).toEqual([]);
    expect(frames.map(({ message }) => message)).toMatchObject(items);
  });
});
