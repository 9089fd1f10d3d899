/** The header and session messages of LFIXT 1.00. An exchange's own rows replace these, keeping their place. */
import { named, oneOf, secret } from "../../wire/fields.ts";
import { message, type FieldsOf, type Layout, type Schema } from "../../wire/schema.ts";
import { boolean, C, N, optional, required } from "../../wire/tag-value/fields.ts";

export const BEGIN_STRING = "FIXT.1.1";

const seqNum = { ...N(18), min: 1n };
const text = optional(58, C(1024, "any"));

export const header = {
  SenderCompID: required(49, C(32, "ascii")),
  TargetCompID: required(56, C(32, "ascii")),
  MsgSeqNum: required(34, N(18)),
  PossDupFlag: optional(43, boolean),
  PossResend: optional(97, boolean),
  SendingTime: required(52, { ...C(21), format: "YYYYMMDD-HH:MM:SS[.sss]" }),
  MessageEncoding: optional(347, C(16, "ascii")),
} satisfies Layout;

const sessionRejectReasons: Readonly<Record<number, string>> = {
  0: "invalid tag number",
  1: "required tag missing",
  2: "tag not defined for this message",
  3: "undefined tag",
  4: "tag without a value",
  5: "value out of range",
  6: "wrong data format",
  7: "decryption",
  8: "signature",
  9: "CompID",
  10: "SendingTime accuracy",
  11: "invalid MsgType",
  12: "XML validation",
  13: "tag repeated",
  14: "tag out of order",
  15: "group fields out of order",
  16: "wrong group count",
  17: "SOH inside a value",
  99: "other",
};

const session = {
  Logon: {
    msgType: "A",
    layout: {
      EncryptMethod: required(98, oneOf(N(8), { 0: "none" })),
      HeartBtInt: required(108, N(8)),
      ResetSeqNumFlag: optional(141, boolean),
      NextExpectedMsgSeqNum: optional(789, N(18)),
      Username: optional(553, C(32, "ascii")),
      Password: optional(554, secret(C(32, "ascii"))),
      DefaultApplVerID: required(1137, C(8, "ascii")),
      DefaultApplExtID: optional(1407, N(8)),
      DefaultCstmApplVerID: optional(1408, C(32, "ascii")),
    },
  },
  Logout: { msgType: "5", layout: { SessionStatus: optional(1409, N(4)), Text: text } },
  Heartbeat: { msgType: "0", layout: { TestReqID: optional(112, C(32, "ascii")) } },
  TestRequest: { msgType: "1", layout: { TestReqID: optional(112, C(32, "ascii")) } },
  ResendRequest: {
    msgType: "2",
    layout: { BeginSeqNo: required(7, seqNum), EndSeqNo: required(16, { ...seqNum, min: 0n }) },
  },
  Reject: {
    msgType: "3",
    layout: {
      RefSeqNum: required(45, N(18)),
      RefTagID: optional(371, N(6)),
      RefMsgType: optional(372, C(16, "ascii")),
      SessionRejectReason: optional(373, named(N(5), sessionRejectReasons)),
      Text: text,
    },
  },
  SequenceReset: { msgType: "4", layout: { GapFillFlag: optional(123, boolean), NewSeqNo: required(36, seqNum) } },
} satisfies Record<string, { msgType: string; layout: Layout }>;

type Session = typeof session;
export type SessionValues = { [Name in keyof Session]: FieldsOf<Session[Name]["layout"]> };
type Replaced<Base, Own> = Extract<Omit<Base, keyof Own> & Own, Layout>;

/** A session message as one document has it: its section, and the rows in which it departs from LFIXT. */
export function sessionMessage<Name extends keyof Session, Own extends Layout = Record<never, never>>(
  name: Name,
  section: string,
  own?: Own,
): Schema<Replaced<Session[Name]["layout"], Own>> {
  const { msgType, layout } = session[name];
  return message({ name, msgType, from: "both", section }, { ...layout, ...own } as never);
}
