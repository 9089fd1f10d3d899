/** The platform's state at each time of day. */
import type { State } from "../../protocols/message.ts";
import type { Hours, Timetable } from "../../protocols/protocol.ts";

export interface Phase {
  readonly state: State;
  /** Orders rest without matching, until the phase ends. */
  readonly call?: boolean;
}

/** HH:MM or HH:MM:SS, as milliseconds after midnight. */
export function timeOfDay(text: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = text.split(":").map(Number);
  return ((hours * 60 + minutes) * 60 + seconds) * 1000;
}

export function within(hours: readonly Hours[], time: number): boolean {
  return hours.some(([from, to]) => timeOfDay(from) <= time && time < timeOfDay(to));
}

/** Each phase of the day with the time at which it begins, in order. */
export function phasesOf({ callAuctions, continuous, preOpenSeconds }: Timetable): (Phase & { from: number })[] {
  const sittings = [...callAuctions, ...continuous].sort(([a], [b]) => timeOfDay(a) - timeOfDay(b));
  const phases = sittings.flatMap((hours, at) => {
    const [from, to] = hours.map(timeOfDay) as [number, number];
    const [before, after] = [sittings[at - 1], sittings[at + 1]];
    return [
      ...(before?.[1] === hours[0] ? [] : [{ from: from - preOpenSeconds * 1000, state: "PreOpen" as const }]),
      { from, state: "Open" as const, call: callAuctions.includes(hours) },
      ...(after?.[0] === hours[1] ? [] : [{ from: to, state: after ? ("Break" as const) : ("Close" as const) }]),
    ];
  });
  return [{ from: 0, state: "NotOpen" }, ...phases];
}
