/** The names of SZSE's session statuses, for a dump. */

export const sessionStatuses: Readonly<Record<number, string>> = {
  0: "session active",
  1: "password changed",
  2: "password about to expire",
  3: "new password not acceptable",
  4: "logout complete",
  5: "wrong user name or password",
  6: "account locked",
  7: "logon not allowed now",
  8: "password expired",
  9: "MsgSeqNum too low",
  10: "NextExpectedMsgSeqNum too high",
  101: "other",
  102: "invalid message",
};
