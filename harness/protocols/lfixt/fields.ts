import { each, free, judgedBy, listed, now, type FieldTable } from "../fields/table.ts";

/** What is expected of LFIXT's header and session messages. `section` is where a document adopts them. */
export function lfixtFields(section: string): FieldTable {
  const senders = free(section);
  return [
    { fields: { SendingTime: now, PossDupFlag: listed, PossResend: listed, MessageEncoding: senders } },
    { fields: each(["SenderCompID", "TargetCompID"], judgedBy("step.comp-ids")) },
    { kinds: ["logon"], fields: each(["Username", "Password", "DefaultApplVerID", "DefaultApplExtID"], senders) },
    { kinds: ["logon"], fields: { EncryptMethod: listed, ResetSeqNumFlag: listed } },
    { kinds: ["logon"], from: "oms", fields: { NextExpectedMsgSeqNum: judgedBy("frame.sequence") } },
    { kinds: ["logon"], from: "gateway", fields: { NextExpectedMsgSeqNum: judgedBy("logon.reply-values") } },
    { schemas: ["Heartbeat", "TestRequest"], fields: { TestReqID: senders } },
    { schemas: ["Heartbeat"], from: "gateway", fields: { TestReqID: judgedBy("step.test-request") } },
    { schemas: ["ResendRequest"], fields: each(["BeginSeqNo", "EndSeqNo"], senders) },
    { schemas: ["SequenceReset"], fields: { GapFillFlag: listed, NewSeqNo: judgedBy("frame.sequence") } },
    {
      schemas: ["Reject"],
      fields: each(["RefSeqNum", "RefTagID", "RefMsgType", "SessionRejectReason", "Text"], senders),
    },
  ];
}
