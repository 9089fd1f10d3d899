/** A session opens with a Logon each way, and a side falls silent after its Logout. */
import { joined, say, verbatim, type Wording } from "../../base/wording.ts";
import type { FrameEntry } from "../../link/transcript.ts";
import { isAnswer, type Logon, type Logout } from "../../protocols/message.ts";
import { isOlder } from "../../protocols/protocol.ts";
import { logonReply } from "../../protocols/requests.ts";
import { perConnection, type RuleContext, type Rule } from "../rule.ts";

interface Session {
  /** Nothing since the connection opened is missing. */
  whole: boolean;
  omsSpoke: boolean;
  logon?: Logon;
  reply?: Logon;
  readonly loggedOut: { gateway: boolean; oms: boolean };
}

export const sessionRules: Rule = (context) => {
  const sessions = perConnection<Session>((whole) => ({
    whole,
    omsSpoke: false,
    loggedOut: { gateway: false, oms: false },
  }));
  return (entry) => {
    const session = sessions(entry);
    if (entry.event === "hole" || entry.event === "garbage") session.whole = false;
    if (entry.event !== "frame") return;
    const { from, frame } = entry;

    if (session.loggedOut[from] || frame.message.kind === "logout") {
      context.check("logout.silence", entry, !session.loggedOut[from], () => ({
        expected: say("nothing after its Logout", "发出 Logout 后不再发送消息"),
      }));
      session.loggedOut[from] = true;
    }
    // A known message that cannot be read is a fault of layout, and may well have been the Logon.
    if (frame.decoded.schema && frame.message.kind === "unread") session.whole = false;
    else (from === "oms" ? fromOms : fromGateway)(context, session, entry);
  };
};

function fromOms({ check, protocol }: RuleContext, session: Session, entry: FrameEntry): void {
  const { message } = entry.frame;
  if (session.whole && !session.omsSpoke) {
    check("logon.first", entry, message.kind === "logon", () => ({
      expected: say("Logon as the first message", "首个消息为 Logon"),
    }));
  } else if (session.whole) {
    const mayAnswerRefusal = message.kind === "logout";
    check("logon.wait", entry, session.reply !== undefined || mayAnswerRefusal, () => ({
      expected: say("nothing until the gateway's Logon", "收到交易网关的 Logon 之前不发送消息"),
    }));
  }
  session.omsSpoke = true;
  if (message.kind !== "logon") return;

  check("logon.once", entry, !session.reply, () => ({
    expected: say("no Logon within a session", "会话中不再次发送 Logon"),
  }));
  session.logon ??= message;
  const { gatewayId, gatewayIdVaries, minimumVersion } = protocol.session;
  check(
    "logon.identity",
    entry,
    gatewayIdVaries ? message.TargetCompID !== "" : message.TargetCompID === gatewayId,
    () => ({
      expected: gatewayIdVaries
        ? say("the gateway's id in TargetCompID", "TargetCompID 填写交易网关标识")
        : verbatim(`TargetCompID "${gatewayId}"`),
      field: "TargetCompID",
    }),
  );
  check("logon.identity", entry, Boolean(message.SenderCompID), () => ({
    expected: say("a SenderCompID that is not blank", "非空的 SenderCompID"),
    field: "SenderCompID",
  }));
  if (!minimumVersion) return;
  check("logon.version", entry, !isOlder(message.PrtclVersion, minimumVersion.least), () => ({
    expected: say(`version ${minimumVersion.least} or later`, `${minimumVersion.least} 或更高的版本`),
    field: "PrtclVersion",
  }));
}

function fromGateway(context: RuleContext, session: Session, entry: FrameEntry): void {
  const { message } = entry.frame;
  const { logon, reply } = session;
  if (message.kind === "logout") return checkLogoutText(context, entry, message);
  if (session.whole && (!reply || message.kind === "logon")) {
    context.check("logon.reply", entry, message.kind === "logon" && logon !== undefined && !reply, () => ({
      expected: reply
        ? say("one Logon in a session", "每个会话只有一条 Logon")
        : say("Logon in answer to a Logon, or Logout", "以 Logon 或 Logout 回应登录请求"),
    }));
  }
  if (message.kind === "logon") {
    session.reply = message;
    if (logon) checkReply(context, entry, logon, message);
  } else if (reply?.TradeDate && isAnswer(message) && message.TradeDate !== undefined) {
    context.check("logon.trade-date", entry, message.TradeDate === reply.TradeDate, () => ({
      expected: say(`TradeDate ${reply.TradeDate}, as in its Logon`, `TradeDate ${reply.TradeDate}，与其 Logon 一致`),
      field: "TradeDate",
    }));
  }
}

function checkReply({ check, protocol }: RuleContext, entry: FrameEntry, logon: Logon, reply: Logon): void {
  const right = logonReply(protocol, logon);
  const same = (
    field: "SenderCompID" | "TargetCompID" | "HeartBtInt" | "PrtclVersion" | "NextExpectedMsgSeqNum",
    why: Wording,
  ): Parameters<RuleContext["check"]>[3] => {
    return () => ({ expected: joined([entry.frame.show(field, right[field]), why]), field });
  };
  check(
    "logon.echo",
    entry,
    reply.TargetCompID === right.TargetCompID,
    same("TargetCompID", say("the OMS's own id", "即柜台自身的标识")),
  );
  for (const field of ["SenderCompID", "TargetCompID", "NextExpectedMsgSeqNum"] as const) {
    const absent = field === "NextExpectedMsgSeqNum" && !reply[field];
    check(
      "logon.reply-values",
      entry,
      absent || reply[field] === right[field],
      same(field, say("by the OMS's Logon", "依柜台的 Logon 而定")),
    );
  }
  check(
    "heartbeat.interval",
    entry,
    reply.HeartBtInt === right.HeartBtInt,
    same("HeartBtInt", say(`for ${logon.HeartBtInt} asked`, `因请求值为 ${logon.HeartBtInt}`)),
  );
  check(
    "heartbeat.echo",
    entry,
    reply.HeartBtInt === right.HeartBtInt,
    same("HeartBtInt", say("as asked", "与请求值相同")),
  );
  check(
    "logon.version-reply",
    entry,
    reply.PrtclVersion === right.PrtclVersion,
    same("PrtclVersion", say("the minimum", "即最低接入版本")),
  );
  check("logon.trade-date", entry, reply.TradeDate !== 0, () => ({
    expected: say("the trading day", "当前交易日"),
    field: "TradeDate",
  }));
}

function checkLogoutText({ check, protocol }: RuleContext, entry: FrameEntry, { SessionStatus, Text }: Logout): void {
  const listed = protocol.session.logoutTexts[SessionStatus];
  // The documents differ in letter case, and print Prtcl as Prctl and CompId as Compld.
  const plain = (text: string): string => text.toLowerCase().replace("prctl", "prtcl").replace("compld", "compid");
  const misspelt = entry.frame.findings.some(({ field }) => field === "Text");
  if (listed === undefined || !Text || misspelt) return;
  check("logout.text", entry, plain(Text) === plain(listed), () => ({
    expected: verbatim(`Text "${listed}"`),
    field: "Text",
  }));
}
