/** A port serves one platform, and every message that names a platform names that one. */
import { say } from "../../base/wording.ts";
import { fieldsOf } from "../../protocols/message.ts";
import { perConnection, type Rule } from "../rule.ts";

export const platformRules: Rule = ({ check, protocol }) => {
  const sessions = perConnection<{ PlatformID?: number }>(() => ({}));
  return (entry) => {
    const session = sessions(entry);
    if (entry.event !== "frame") return;
    const { PlatformID } = fieldsOf(entry.frame.message);
    if (PlatformID === undefined) return;
    const first = session.PlatformID ?? PlatformID;
    session.PlatformID = first;
    check("platform.identity", entry, PlatformID === first, () => ({
      expected: say(`PlatformID ${first}, as earlier in the session`, `PlatformID ${first}，与本会话此前的消息一致`),
      field: "PlatformID",
    }));
    const listed = protocol.trading.platforms?.[PlatformID] !== undefined;
    check("platform.identity", entry, listed || !protocol.trading.platforms, () => ({
      expected: say("a platform that the document lists", "文档列出的平台号"),
      field: "PlatformID",
    }));
  };
};
