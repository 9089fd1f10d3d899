/** The Binary and STEP forms of each message, against the documents' tables and against each other. */
import { describe, expect, test } from "vitest";
import { Frame } from "../../link/frame.ts";
import { differingField } from "../../model/market-data/same.ts";
import { loadProtocol } from "../../protocols/protocols.ts";
import { wireBytes } from "../../protocols/requests.ts";
import { announcementRequest } from "../../protocols/szse-md/messages.ts";
import { streams, streamsById } from "../../protocols/szse-md/streams.ts";
import { Archive } from "./archive.ts";
import { userReport } from "./samples.ts";
import { Source, statisticsOf } from "./source.ts";

const both = (edition) => Promise.all(["szse-md-binary", "szse-md-step"].map((name) => loadProtocol(name, edition)));
const editions = { "1.00": await both("1.00"), 1.02: await both("1.02"), 1.17: await both("1.17") };

/** Returns the Binary and the STEP types that they went out as. */
function expectAlike(protocols, items) {
  const [binary, step] = protocols.map((protocol) =>
    items.map((item) => new Frame(protocol, wireBytes(protocol, item))),
  );
  expect([...binary, ...step].flatMap(({ findings }) => findings)).toEqual([]);
  expect([...binary, ...step].flatMap(({ verdicts }) => verdicts.filter(({ flaw }) => flaw))).toEqual([]);
  for (const frames of [binary, step]) expect(frames.map(({ message }) => message)).toMatchObject(items);
  expect(binary.flatMap(({ message }, at) => differingField(message, step[at].message) ?? [])).toEqual([]);
  return [binary, step].map((frames) => [...new Set(frames.map(({ decoded }) => decoded.msgType))].join(" "));
}

describe.each(Object.entries(editions))("%s", (_, protocols) => {
  const { feeds } = protocols[0].marketData;

  test.each(feeds)("$name means the same in Binary and STEP", (feed) => {
    expectAlike(protocols, new Source(new Archive()).next(feed, 0));
  });

  test("so do the common messages", () => {
    const archive = new Archive();
    const [status] = archive.answer(announcementRequest("NONE"), "", 0);
    const reject = { kind: "businessReject", ChannelNo: 0, RefMsgType: "8", BusinessRejectReason: 20106, Text: "bad" };
    const [statistics] = statisticsOf(feeds, 20250303093000000n);
    expect(expectAlike(protocols, [archive.channel(1).heartbeat(), status, userReport(0), statistics, reject])).toEqual(
      ["390095 390094 390093 390090 8", "UA001 UA002 UA003 UA004 j"],
    );
  });
});

/** Tables 4-13-0, 4-14-0 and 4-15-0 of Binary 1.17. */
const types = [
  ["010 040", "300111", "W"],
  ["020 030 410", "300211", "W"],
  ["060 061", "300611", "W"],
  ["370", "303711", "W"],
  ["630", "306311", "W"],
  ["900 920", "309011", "W"],
  ["910", "309111", "W"],
  ["930", "309211", "W"],
  ["011 041", "300192 300191", "UA201 UA202"],
  ["051 052", "300592 300591", "UA201 UA202"],
  ["071", "300792 300791", "UA201 UA202"],
  ["021 411", "300292 300291", "UA201 UA202"],
  ["413 415 417", "300392 300391", "UA201 UA202"],
  ["412 414", "300391", "UA202"],
  ["416", "300492 300491", "UA201 UA202"],
].flatMap(([ids, ...pair]) => ids.split(" ").map((id) => [id, ...pair]));

test.each(types)("stream %s goes out as %s or %s, and means the same in both", (id, ...pair) => {
  expect(expectAlike(editions["1.17"], new Source(new Archive()).ofStream(streamsById.get(id), 0))).toEqual(pair);
});

test("every stream is in those tables, and in one feed", () => {
  const ids = streams.map(({ id }) => id).sort();
  expect(types.map(([id]) => id).sort()).toEqual(ids);
  expect(editions["1.17"][0].marketData.feeds.flatMap((feed) => feed.streams).sort()).toEqual(ids);
});

test("each Binary field has a STEP field of the same scale and width, and the other way about", () => {
  const [binary, step] = editions["1.17"].map(({ codec }) => codec.schemas);
  const rows = (layout) =>
    Object.entries(layout).flatMap(([name, { kind, places, width, layout: inner }]) =>
      inner ? [name, ...rows(inner)] : `${name} ${kind} ${places ?? width ?? ""}`,
    );
  const templates = step.flatMap(({ layout }) => layout.RawData?.of.slice(0, 1) ?? []);
  const differences = templates.flatMap(({ name, layout: { TemplateID, ...layout } }) => {
    const forms = binary.filter((schema) => schema.name.split(".")[0] === name);
    const [ours, theirs] = [new Set(forms.flatMap((form) => rows(form.layout))), new Set(rows(layout))];
    if (forms.length === 0) return `STEP ${name}`;
    const only = (side, these, those) => [...these].filter((row) => !those.has(row)).map((row) => `${side} ${row}`);
    return [...only("Binary", ours, theirs), ...only("STEP", theirs, ours)];
  });
  expect(differences.sort()).toEqual([
    "Binary BusinessRejectText text 50",
    "Binary EndOfChannel integer ",
    "Binary FinancialStatus text 8",
    "Binary RefMsgType integer ",
    "Binary RejectText text 16",
    "Binary SecuritySwitchStatus integer ",
    "STEP EndOfChannel text 1",
    "STEP FinancialStatus text 15",
    "STEP RefMsgType text 16",
    "STEP SecuritySwitchStatus text 1",
    "STEP Text text 200",
    "STEP Text text 50",
    "STEP TickPlaceholder",
  ]);
});
