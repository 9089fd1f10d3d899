/** The text of the summary of announcements (table 4-12). */
import type { Announcement } from "./messages.ts";

/** What a summary says of one announcement. */
export interface Listing {
  readonly id: string;
  readonly size: number | undefined;
  /** YYYYMMDDHHMMSS, or empty. */
  readonly time: string;
}

export interface Summary {
  /** BulletNum */
  readonly count: number | undefined;
  readonly listings: readonly Listing[];
}

const SECOND_DIGITS = 14;

export function listingOf({ NewsID, RawData, OrigTime }: Announcement): Listing {
  return { id: NewsID, size: RawData.length, time: `${OrigTime ?? ""}`.slice(0, SECOND_DIGITS) };
}

export function writeSummary(announcements: readonly Announcement[]): Buffer {
  const lines = announcements.flatMap((announcement, at) => {
    const { id, size, time } = listingOf(announcement);
    const spelt = time.replace(/^(\d{8})(\d\d)(\d\d)/, "$1-$2:$3:");
    const n = at + 1;
    return [`ID${n} = ${id}`, `NAME${n} = ${announcement.Headline}`, `SIZE${n} = ${size}`, `TIME${n} = ${spelt}`];
  });
  return Buffer.from(`${[`BulletNum = ${announcements.length}`, ...lines].join("\n")}\n`);
}

/** No document gives its encoding or its line ends, and only the names depend on the first. */
export function readSummary({ RawData }: Announcement): Summary {
  const values = new Map<string, string>();
  for (const line of RawData.toString().split(/[\r\n]/)) {
    const at = line.indexOf("=");
    if (at > 0) values.set(line.slice(0, at).trim().toUpperCase(), line.slice(at + 1).trim());
  }
  const whole = (key: string): number | undefined => {
    const digits = values.get(key) ?? "";
    return /^\d{1,10}$/.test(digits) ? Number(digits) : undefined;
  };
  const listings = [...values].flatMap(([key, id]) => {
    const [, n] = /^ID(\d+)$/.exec(key) ?? [];
    if (!n || !/^[!-~][ -~]{0,7}$/.test(id)) return [];
    const time = (values.get(`TIME${n}`) ?? "").replace(/\D/g, "").slice(0, SECOND_DIGITS);
    return [{ id, size: whole(`SIZE${n}`), time }];
  });
  return { count: whole("BULLETNUM"), listings };
}
