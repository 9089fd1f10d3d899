/** Every edition cites 1.17, whose revision history says what the earlier ones lacked. */
import { say } from "../../base/wording.ts";
import type { Citation, Citations } from "../protocol.ts";

/** The sections that the two documents number differently. */
export interface Sections {
  readonly heartbeat: string;
  readonly resend: string;
  readonly userReport: string;
  readonly statistics: string;
  readonly reject: string;
  readonly marketStatus: string;
  readonly securityStatus: string;
  readonly announcement: string;
  readonly snapshot: string;
  readonly ticks: string;
  readonly recovery: string;
}

export function byFaq(section: string): Citation {
  return { section, basis: say("SZSE's FAQ of March 2016", "深交所 2016 年 3 月常见问题解答") };
}

/** The development guide adds it to this section. */
export function byGuide(section: string, inGuide: string): Exclude<Citation, string> {
  const basis = say(`SZSE's interface development guide 1.00, ${inGuide}`, `深交所接口规范开发指南 1.00，${inGuide}`);
  return { section, basis };
}

/** It can warn, and never fail. */
export function inferred(section: string): Citation {
  return { section, level: "should", basis: say("inference; unconfirmed", "推断，未经证实") };
}

export function everyEdition(at: Sections): Citations {
  return {
    "layout.unconfirmed": inferred("4.2"),
    "frame.type": "4",
    "field.text": "5.1",
    "field.values": "5.1 to 5.3",
    "extension.types": "4.1",
    "logon.identity": "5.2",
    "logon.reply-values": inferred("2.2.1, 5.2"),
    "logon.keep-out": byGuide("2.2.1", "8.1"),
    "logon.single": "2.1.3",
    "marketdata.version": "2.1.1, 5.2",
    "marketdata.sessions": "2.1.3, 2.2.1",
    "marketdata.network": "2.1.4",
    "marketdata.slow-reader": "2.1.5",
    "marketdata.publish": "3.1",
    "marketdata.read": "3.1",
    "marketdata.user-report": at.userReport,
    "marketdata.user-report-sent": at.userReport,
    "marketdata.reject": at.reject,
    "channel.heartbeat": `3.3, ${at.heartbeat}`,
    "channel.last-number": at.heartbeat,
    "channel.end": `3.3, ${at.heartbeat}`,
    "channel.end-read": "3.3",
    "tick.sequence": `3.3, ${at.ticks}`,
    "tick.causes": byGuide(at.ticks, "4.3.3"),
    "tick.orders": inferred(at.ticks),
    "tick.follow": `3.3, ${at.ticks}`,
    "tick.repeats": at.resend,
    "snapshot.period": "3.2",
    "snapshot.book": at.snapshot,
    "snapshot.totals": inferred(at.snapshot),
    "snapshot.sources": at.snapshot,
    "snapshot.read": `${at.snapshot}, 5.3`,
    "resend.ticks": at.resend,
    "resend.echo": inferred(`${at.resend}, ${at.reject}`),
    "resend.in-turn": at.resend,
    "resend.partial": byFaq(at.resend),
    "resend.refusal": at.resend,
    "resend.beyond": inferred(at.resend),
    "resend.no-snapshots": "3.2",
    "resend.announcement": `3.4, ${at.resend}`,
    "resend.request": at.resend,
    "resend.gap": `${at.recovery}, 3.3, ${at.resend}`,
    "resend.by-heartbeat": inferred(at.heartbeat),
    "resend.no-more": inferred(at.resend),
    "resend.continue": byFaq(at.resend),
    "resend.refusal-read": inferred(at.resend),
    "announcement.ask": "3.4",
    "marketdata.day": `3.3, 3.4, ${at.resend}`,
    "marketdata.day-read": `${at.recovery}, 3.3, ${at.resend}`,
  };
}

type Sectioned = Readonly<Partial<Record<keyof Citations, string>>>;

/** What we have read only in the text of 1.17, and that an older system could keep as well. */
export function laterStatements(at: Sections): Sectioned {
  return {
    "marketdata.reconnect": "2.1.5",
    "marketdata.silence": "3.3",
    "marketdata.new-channels": "4.1",
    "marketdata.new-streams": "4.1",
    "channel.statistics": at.statistics,
    "status.security-period": `3.2, ${at.securityStatus}`,
    "snapshot.levels": at.snapshot,
    "snapshot.phase": at.snapshot,
    "snapshot.prices": at.snapshot,
    "announcement.summary": `3.4, ${at.announcement}`,
    "announcement.recover": at.resend,
  };
}

/** For the editions before 1.17. */
export function asWarnings(sections: Sectioned): Citations {
  return Object.fromEntries(Object.entries(sections).map(([id, section]) => [id, { section, level: "should" }]));
}

/** What rests on the tables and feeds of 1.17. */
export function only117(at: Sections): Citations {
  return {
    "marketdata.channels": "3.1",
    "marketdata.read-streams": `${at.snapshot}, ${at.ticks}`,
    "marketdata.fixed-values": `${at.snapshot}, ${at.ticks}`,
    "snapshot.entry-types": at.snapshot,
    "status.market-period": at.marketStatus,
    "status.quota": at.marketStatus,
  };
}
