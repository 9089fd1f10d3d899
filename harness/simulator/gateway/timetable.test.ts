import { expect, test } from "vitest";
import { loadProtocol } from "../../protocols/protocols.ts";
import { phasesOf, timeOfDay, within } from "./timetable.ts";

const shown = ({ from, state, call }) => `${new Date(from).toISOString().slice(11, 19)} ${state}${call ? " call" : ""}`;

// SSE opens each sitting with 5 s of PreOpen (auction 0.57, note 3 on the states), and SZSE with 3 s (guide 1.00, 5.3).
test.each([
  ["sse-auction", 55, "15:00"],
  ["sse-bond", 55, "15:30"],
  ["szse-binary", 57, "15:00"],
])("the day of %s", async (name, second, close) => {
  const { timetable } = await loadProtocol(name);
  expect(phasesOf(timetable).map(shown)).toEqual([
    "00:00:00 NotOpen",
    `09:14:${second} PreOpen`,
    "09:15:00 Open call",
    "09:25:00 Break",
    `09:29:${second} PreOpen`,
    "09:30:00 Open",
    "11:30:00 Break",
    `12:59:${second} PreOpen`,
    "13:00:00 Open",
    `${close}:00 Close`,
  ]);
});

test("a closing call auction follows continuous trading without a break", () => {
  const timetable = { callAuctions: [["14:57", "15:00"]], continuous: [["13:00", "14:57"]], preOpenSeconds: 5 };
  expect(phasesOf(timetable).slice(2).map(shown)).toEqual(["13:00:00 Open", "14:57:00 Open call", "15:00:00 Close"]);
});

test("hours include their start, and not their end", () => {
  const times = ["09:14:59", "09:15", "09:24:59", "09:25"];
  expect(times.map((time) => within([["09:15", "09:25"]], timeOfDay(time)))).toEqual([false, true, true, false]);
});
