import type { Writable } from "node:stream";
import { phrase, say, type Language } from "../base/wording.ts";
import type { Clock } from "../link/clock.ts";
import type { Happening } from "../link/transcript.ts";
import { valueWording } from "../protocols/value-names/index.ts";
import { findingWording } from "../wire/codec.ts";
import { formatMoment } from "../wire/formats.ts";

import type { Role } from "../wire/schema.ts";

/** Past this much that nobody has read, lines are dropped and counted, so that a log cannot fill memory. */
const MOST_UNREAD_BYTES = 8 * 2 ** 20;

const acts = {
  open: say("connects", "建立连接"),
  pause: say("stops reading", "停止读取"),
  fin: say("closes", "关闭连接"),
  reset: say("resets the connection", "重置连接"),
};

/** A line for each message, with every field that is not empty, and whatever is wrong with it. */
export function trafficLog(
  clock: Clock,
  out: Writable,
  language: Language = "en",
): (from: Role, happening: Happening) => void {
  let dropped = 0;
  return (from, happening) => {
    if (out.writableLength > MOST_UNREAD_BYTES) {
      dropped++;
      return;
    }
    if (dropped > 0)
      out.write(
        `${phrase("({0} lines were dropped, since the log was not being read)", "（日志未被读取，已丢弃 {0} 行）", dropped)[language]}\n`,
      );
    dropped = 0;
    out.write(
      `${formatMoment("HH:MM:SS.sss", clock.wall())} ${from === "oms" ? "OMS    " : from} ${describe(happening, language)}\n`,
    );
  };
}

function describe(happening: Happening, language: Language): string {
  if (happening.event === "garbage")
    return phrase(
      "sends bytes that cannot be framed: {0}",
      "发送了无法分帧的字节：{0}",
      findingWording(happening.finding),
    )[language];
  if (happening.event === "close") return acts[happening.how][language];
  if (happening.event !== "frame") return acts[happening.event][language];
  const { frame } = happening;
  const { schema, fields = {} } = frame.decoded;
  const values = Object.entries(schema?.layout ?? {}).flatMap(([name, field]) => {
    const value = fields[name];
    return value === undefined || value === "" || (!value && !field.values)
      ? []
      : `${name}=${valueWording(field, value)[language]}`;
  });
  return [
    [frame.name[language], ...values].join(" "),
    ...frame.findings.map((finding) => findingWording(finding)[language]),
  ].join("\n    ! ");
}
