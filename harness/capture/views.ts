/** A recording's events as text for people, and its frames as JSON lines. */
import { printable, shorten } from "../base/printable.ts";
import { describeFinding, type Codec, type Decoded, type Finding } from "../wire/codec.ts";
import { formatMoment } from "../wire/formats.ts";
import { showValue, toJson } from "../wire/render.ts";
import { selects, type Fields, type Layout } from "../wire/schema.ts";
import { holeCauses, type Recorded } from "./events.ts";
import type { Recording } from "./recording.ts";

/** A frame as one protocol reads it. */
export interface Reading extends Decoded {
  readonly codec: Codec;
}

export type Paint = (style: "bold" | "red" | "yellow", text: string) => string;

/** "packet 12, 20250101-09:30:00.000, connection 1, from oms" */
export function whereabouts(
  { unit }: Pick<Recording, "unit">,
  { event, place, at, connection, from }: Pick<Recorded, "event" | "place" | "at" | "connection" | "from">,
): string {
  const time = at === undefined ? "" : `, ${formatMoment("YYYYMMDD-HH:MM:SS.sss", at)}`;
  if (connection === undefined) return `${unit} ${place}${time}`;
  return `${unit} ${place}${time}, connection ${connection}${event === "open" ? "" : `, from ${from ?? "either side"}`}`;
}

/** What happened, for any event but a frame. */
export function describeEvent(event: Exclude<Recorded, { event: "frame" }>): string {
  switch (event.event) {
    case "open":
      return [event.started ? "Opened" : "Already open", event.addresses?.join(" with ")].filter(Boolean).join(": ");
    case "close":
      return event.how === "fin" ? "Closed" : "Reset";
    case "pause":
      return "Stopped reading";
    case "garbage":
      return `Unframeable bytes: ${printable(describeFinding(event.finding))}`;
    case "hole":
      return `Hole: ${holeCauses[event.cause]}`;
  }
}

export function frameText(reading: Reading, where: string, rebuilt: boolean, paint: Paint): string {
  const { codec, msgType, schema, header, fields, findings } = reading;
  const rows = [...rowsOf(codec.header, header, ""), ...(schema && fields ? rowsOf(schema.layout, fields, "") : [])];
  const width = rows.reduce((widest, [label]) => Math.max(widest, label.length), 0);
  let text = `${paint("bold", `${schema?.name ?? "Unknown"} (${printable(shorten(msgType, 20))})`)}  ${where}\n`;
  for (const [label, value] of rows) text += `  ${label.padEnd(width)}  ${value}\n`;
  for (const finding of findings) text += `  ${paint("red", `! ${printable(describeFinding(finding))}`)}\n`;
  if (rebuilt) text += "  The log altered this frame, so its length and checksum cannot be checked.\n";
  return `${text}\n`;
}

function rowsOf(layout: Layout, fields: Fields, prefix: string): [string, string][] {
  return Object.entries(layout).flatMap(([name, field]): [string, string][] => {
    const value = fields[name];
    if (value === undefined) return [];
    if (field.kind === "record") return rowsOf(field.layout, value as Fields, `${prefix}${name}.`);
    if (field.kind !== "group" && field.kind !== "messages") return [[prefix + name, showValue(field, value)]];
    const entries = value as readonly Fields[];
    if (entries.length === 0) return [[prefix + name, "(none)"]];
    return entries.flatMap((entry, index) => {
      const inner = field.kind === "group" ? field.layout : field.of.find((schema) => selects(schema, entry))?.layout;
      return rowsOf(inner ?? {}, entry, `${prefix}${name}[${index}].`);
    });
  });
}

/** The part of a JSON line that the frame alone decides. Every number is a string. */
export function frameJson({ codec, msgType, schema, header, fields, findings }: Reading): object {
  return {
    msgType,
    name: schema?.name ?? "",
    header: toJson(codec.header, header),
    fields: schema && fields ? toJson(schema.layout, fields) : {},
    findings: findings.map(findingJson),
  };
}

function findingJson(finding: Finding): object {
  const { tag, offset } = finding;
  return { ...finding, tag: tag?.toString(), offset: offset?.toString(), text: describeFinding(finding) };
}

export function jsonLine({ unit }: Pick<Recording, "unit">, event: Recorded, reading: Reading): string {
  const json = JSON.stringify({
    ...frameJson(reading),
    from: event.from,
    connection: event.connection?.toString(),
    time: event.at === undefined ? undefined : new Date(event.at).toISOString(),
    [unit]: String(event.place),
    rebuilt: event.event === "frame" ? event.rebuilt : undefined,
  });
  // JSON escapes only the first control characters; these can steer a terminal too.
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `${json.replace(/[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g, escape)}\n`;
}
