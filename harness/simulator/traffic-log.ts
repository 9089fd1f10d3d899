import type { Writable } from "node:stream";
import type { Clock } from "../link/clock.ts";
import type { Happening } from "../link/transcript.ts";
import { describeFinding } from "../wire/codec.ts";
import { formatMoment } from "../wire/formats.ts";
import { showValue } from "../wire/render.ts";
import type { Role } from "../wire/schema.ts";

/** Past this much that nobody has read, lines are dropped and counted, so that a log cannot fill memory. */
const MOST_UNREAD_BYTES = 8 * 2 ** 20;

/** A line for each message, with every field that is not empty, and whatever is wrong with it. */
export function trafficLog(clock: Clock, out: Writable): (from: Role, happening: Happening) => void {
  let dropped = 0;
  return (from, happening) => {
    if (out.writableLength > MOST_UNREAD_BYTES) return void dropped++;
    if (dropped > 0) out.write(`(${dropped} lines were dropped, since the log was not being read)\n`);
    dropped = 0;
    out.write(
      `${formatMoment("HH:MM:SS.sss", clock.wall())} ${from === "oms" ? "OMS    " : from} ${describe(happening)}\n`,
    );
  };
}

function describe(happening: Happening): string {
  if (happening.event === "garbage") return `sends bytes that cannot be framed: ${describeFinding(happening.finding)}`;
  if (happening.event === "close") return happening.how === "fin" ? "closes" : "resets the connection";
  if (happening.event !== "frame") return happening.event === "open" ? "connects" : "stops reading";
  const { frame } = happening;
  const { schema, fields = {} } = frame.decoded;
  const values = Object.entries(schema?.layout ?? {}).flatMap(([name, field]) => {
    const value = fields[name];
    return value === undefined || value === "" || (!value && !field.values) ? [] : `${name}=${showValue(field, value)}`;
  });
  return [[frame.name, ...values].join(" "), ...frame.findings.map(describeFinding)].join("\n    ! ");
}
