/** A recording's events as text for people, and its frames as JSON lines. */
import { printable, shorten } from "../base/printable.ts";
import { say, type Language, type Wording } from "../base/wording.ts";
import { valueWording } from "../protocols/value-names/index.ts";
import { describeFinding, findingWording, inEnglish, type Codec, type Decoded, type Finding } from "../wire/codec.ts";
import { formatMoment } from "../wire/formats.ts";
import { toJson } from "../wire/render.ts";
import { selects, type Fields, type Layout } from "../wire/schema.ts";
import { holeCauses, type Recorded } from "./events.ts";
import { locate } from "./places.ts";
import type { Recording } from "./recording.ts";

/** A frame as one protocol reads it. */
export interface Reading extends Decoded {
  readonly codec: Codec;
  /** Of its reject code. */
  readonly meaning?: Wording;
}

export type Paint = (style: "bold" | "red" | "yellow", text: string) => string;

type Placing = Pick<Recording, "unit" | "files">;

const REBUILT = say(
  "The log altered this frame, so its length and checksum cannot be checked.",
  "这条消息被日志改动过，无法核对其长度和校验和。",
);
const units = { packet: "个包", line: "行", byte: "字节" } as const;
const senders = { oms: "柜台发出", gateway: "网关发出" } as const;

/** "packet 12, 20250101-09:30:00.000, connection 1, from oms" */
export function whereabouts(
  { unit, files }: Placing,
  { event, place, at, connection, from }: Pick<Recorded, "event" | "place" | "at" | "connection" | "from">,
): Wording {
  const { file, number } = locate(files, place);
  let en = `${unit} ${number}${file ? ` of ${file}` : ""}`;
  let zh = `${file ? ` ${file} ` : ""}第 ${number} ${units[unit]}`;
  if (at !== undefined) {
    const time = formatMoment("YYYYMMDD-HH:MM:SS.sss", at);
    en += `, ${time}`;
    zh += `，${time}`;
  }
  if (connection === undefined) return say(en, zh);
  en += `, connection ${connection}`;
  zh += `，连接 ${connection}`;
  if (event === "open") return say(en, zh);
  return say(`${en}, from ${from ?? "either side"}`, `${zh}，${from ? senders[from] : "发送方不明"}`);
}

/** What happened, for any event but a frame. */
export function describeEvent(event: Exclude<Recorded, { event: "frame" }>): Wording {
  switch (event.event) {
    case "open": {
      const { en, zh } = event.started ? say("Opened", "连接建立") : say("Already open", "连接已存在");
      const { addresses } = event;
      return addresses ? say(`${en}: ${addresses.join(" with ")}`, `${zh}：${addresses.join(" 与 ")}`) : say(en, zh);
    }
    case "close":
      return event.how === "fin" ? say("Closed", "连接关闭") : say("Reset", "连接被重置");
    case "pause":
      return say("Stopped reading", "停止读取");
    case "garbage": {
      const { en, zh } = findingWording(event.finding);
      return say(`Unframeable bytes: ${printable(en)}`, `无法分帧的字节：${printable(zh)}`);
    }
    case "hole": {
      const { en, zh } = holeCauses[event.cause];
      return say(`Hole: ${en}`, `记录缺失：${zh}`);
    }
  }
}

export function frameText(reading: Reading, where: string, rebuilt: boolean, paint: Paint, language: Language): string {
  const { codec, msgType, schema, header, fields, findings } = reading;
  const rows = [
    ...rowsOf(codec.header, header, "", language),
    ...(schema && fields ? rowsOf(schema.layout, fields, "", language) : []),
  ];
  const width = rows.reduce((widest, [label]) => Math.max(widest, label.length), 0);
  let text = `${paint("bold", `${schema?.name ?? say("Unknown", "未知类型")[language]} (${printable(shorten(msgType, 20))})`)}  ${where}\n`;
  for (const [label, value] of rows) text += `  ${label.padEnd(width)}  ${value}\n`;
  if (reading.meaning) text += `  → ${reading.meaning[language]}\n`;
  for (const finding of findings) text += `  ${paint("red", `! ${printable(findingWording(finding)[language])}`)}\n`;
  if (rebuilt) text += `  ${REBUILT[language]}\n`;
  return `${text}\n`;
}

function rowsOf(layout: Layout, fields: Fields, prefix: string, language: Language): [string, string][] {
  return Object.entries(layout).flatMap(([name, field]): [string, string][] => {
    const value = fields[name];
    if (value === undefined) return [];
    if (field.kind === "record") return rowsOf(field.layout, value as Fields, `${prefix}${name}.`, language);
    if (field.kind !== "group" && field.kind !== "messages")
      return [[prefix + name, valueWording(field, value)[language]]];
    const entries = value as readonly Fields[];
    if (entries.length === 0) return [[prefix + name, say("(none)", "（无）")[language]]];
    return entries.flatMap((entry, index) => {
      const inner = field.kind === "group" ? field.layout : field.of.find((schema) => selects(schema, entry))?.layout;
      return rowsOf(inner ?? {}, entry, `${prefix}${name}[${index}].`, language);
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
  return { ...inEnglish(finding), tag: tag?.toString(), offset: offset?.toString(), text: describeFinding(finding) };
}

export function jsonLine({ unit, files }: Placing, event: Recorded, reading: Reading): string {
  const { file, number } = locate(files, event.place);
  const json = JSON.stringify({
    ...frameJson(reading),
    meaning: reading.meaning,
    from: event.from,
    connection: event.connection?.toString(),
    time: event.at === undefined ? undefined : new Date(event.at).toISOString(),
    file,
    [unit]: String(number),
    rebuilt: event.event === "frame" && event.rebuilt ? true : undefined,
  });
  // JSON escapes only the first control characters; these can steer a terminal too.
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `${json.replace(/[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g, escape)}\n`;
}
