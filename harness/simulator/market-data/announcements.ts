import { CHANNEL, type Announcement } from "../../protocols/szse-md/messages.ts";
import { writeSummary } from "../../protocols/szse-md/summary.ts";
import { stamp } from "./stamp.ts";

function announcement(NewsID: string, Headline: string, RawData: Buffer, now: number): Announcement {
  const ChannelNo = CHANNEL.announcements;
  return { kind: "announcement", ChannelNo, OrigTime: stamp(now), NewsID, Headline, RawDataFormat: "TXT", RawData };
}

export function testAnnouncement(NewsID: string, now: number): Announcement {
  return announcement(NewsID, "测试公告", Buffer.from(`这是测试公告 ${NewsID}。\n`), now);
}

/** Both its size and its time differ, since a client may compare either. */
export function corrected({ NewsID, Headline, RawData }: Announcement, now: number): Announcement {
  return announcement(NewsID, Headline, Buffer.concat([RawData, Buffer.from("更正。\n")]), now + 1000);
}

export function summaryOf(announcements: readonly Announcement[], now: number): Announcement {
  return announcement("", "公告概要", writeSummary(announcements), now);
}
