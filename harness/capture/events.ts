/** What a recording of traffic yields, whatever its format. */
import { say } from "../base/wording.ts";
import type { Closure } from "../link/network.ts";
import type { Finding } from "../wire/codec.ts";
import type { Role } from "../wire/schema.ts";

export interface Stamp {
  /** A packet, line or byte offset, as the recording's `unit` says; see places.ts. Of a frame, where it begins. */
  readonly place: number;
  /** In whole milliseconds since 1970. Of a frame, when it was complete. */
  readonly at: number | undefined;
}

/** Why some traffic is missing. None of these is a peer's doing. */
export const holeCauses = {
  "mid-stream": say("the recording starts inside a frame", "记录从一条消息的中间开始"),
  lost: say("part of the traffic was not recorded", "部分流量没有记录下来"),
  "snap-length": say("the capture's snap length cut a packet", "抓包长度（snap length）截断了一个包"),
  "cut-short": say("the recording stops inside a frame", "记录在一条消息的中间结束"),
  "out-of-order": say("the files were joined out of time order", "文件没有按时间顺序拼接"),
  omitted: say("the transcript leaves out its middle", "通信记录省略了中间部分"),
  damaged: say(
    "the file is cut short or damaged here, and nothing after it can be read",
    "文件在此处不完整或已损坏，其后的内容无法读取",
  ),
  foreign: say(
    "the recording starts with more unknown bytes than a frame can have",
    "记录开头有无法识别的字节，其长度超过了一条消息的上限",
  ),
  "no-separators": say("the SOH bytes between a frame's fields were lost", "消息字段之间的 SOH 分隔符已丢失"),
} as const;

export type HoleCause = keyof typeof holeCauses;

/** Here the input has bytes that could not be read. At any other hole it lacks them. */
export const UNREAD: readonly HoleCause[] = ["damaged", "foreign", "no-separators"];

export type Occurrence =
  | {
      readonly event: "open";
      /** Whether the start was recorded. If not, anything may have come before. */
      readonly started: boolean;
      /** Only one direction was recorded, so the other side's silence means nothing. */
      readonly oneWay: boolean;
      /** An answer here may be to the session before, as when two files are joined. */
      readonly followsUnanswered?: boolean;
      /** HOST:PORT of both ends, in a capture; that of the OMS first, if the roles are known. */
      readonly addresses?: readonly string[];
    }
  | {
      readonly event: "frame";
      readonly bytes: Buffer;
      /** A log changed it, so its length and checksum are ours. If `partial`, a value that rules read may be missing. */
      readonly rebuilt?: "whole" | "partial";
      /** The codec of the recording's first candidate is known to find nothing wrong with it. */
      readonly flawless?: boolean;
    }
  /** Bytes that cannot be framed. That side's next frame is the next one that could be found. */
  | { readonly event: "garbage"; readonly finding: Finding; readonly bytes: Buffer }
  | { readonly event: "close"; readonly how: Closure }
  /** That side stopped reading, on purpose. */
  | { readonly event: "pause" }
  | { readonly event: "hole"; readonly cause: HoleCause };

export type Recorded = Stamp &
  Occurrence & {
    /** From 1. Undefined only for a hole that may touch every connection. */
    readonly connection: number | undefined;
    /** Undefined where the recording cannot tell. */
    readonly from: Role | undefined;
    /** In a transcript: how long gatecert itself had been held up by then, in milliseconds. */
    readonly stalled?: number;
  };

/** What a whole recording may be unable to show. See also `started`, `oneWay`, `rebuilt` and `from`. */
export const blindSpots = {
  timing: say("it does not say when bytes crossed the wire", "其中没有字节实际收发的时间"),
  connections: say(
    "it does not show connections opening or closing, so sessions are told apart by Logons and CompIDs",
    "其中看不到连接的建立和关闭，只能按 Logon 和 CompID 区分会话",
  ),
} as const;

export type BlindSpot = keyof typeof blindSpots;
