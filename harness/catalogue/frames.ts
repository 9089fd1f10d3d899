/** Frames, fields and extensions. */
import { must, should, unobservable, watched } from "./statement.ts";

export const frames = {
  "link.credentials": unobservable(
    must(
      "gateway",
      "The gateway logs on to the trading system with a certificate and a PBU that were set up beforehand.",
      "交易网关凭事先配置的数字证书和 PBU 登录交易系统。",
    ),
    "It happens between the gateway and the exchange.",
    "发生在交易网关与交易所之间，会话中不可见。",
  ),
  "link.byte-stream": must(
    "both",
    "Messages are read by their length, whether they come a byte at a time or many in one write.",
    "按消息长度读取消息，无论对端逐字节发送还是合并多条发送。",
  ),
  "link.intact": must(
    "gateway",
    "An OMS that stops reading for a moment gets the answer to every sync that it sent meanwhile, or is disconnected.",
    "柜台短暂停止读取时，交易网关完整发送其间积压的序号同步响应，或断开连接。",
  ),

  "frame.layout": watched(
    must(
      "both",
      "A message is a header, a body laid out as its table says, and a trailer; its length field is right.",
      "消息由消息头、按表格定义排列的消息体和消息尾组成，长度字段取值正确。",
    ),
  ),
  "frame.size": watched(
    must("both", "A message is no longer than the protocol's limit.", "消息长度不超过协议规定的上限。"),
  ),
  "frame.checksum": watched(
    must(
      "both",
      "The checksum is the sum of all bytes before it, modulo 256.",
      "校验和为其之前全部字节之和对 256 取模。",
    ),
  ),
  "frame.type": watched(
    must(
      "both",
      "A side sends only the message types that are meant for it to send.",
      "会话双方只发送规定由本方发送的消息类型。",
    ),
  ),
  "frame.no-extension": watched(
    must(
      "both",
      "A message has nothing after its last field, since its receiver is not told to ignore any.",
      "接收方无忽略扩展的义务，消息在最后一个字段之后不含其他内容。",
    ),
  ),
  "frame.sequence": watched(
    must(
      "both",
      "MsgSeqNum starts at 1 on each connection and rises by one.",
      "每个连接上 MsgSeqNum 从 1 开始连续递增。",
    ),
  ),
  "frame.sequence-lenient": must(
    "gateway",
    "The gateway does not insist that MsgSeqNum starts at 1 or has no gaps.",
    "交易网关不强制要求消息序号从 1 开始或连续递增。",
  ),
  "frame.refuse-oversize": must(
    "gateway",
    "A message over the size limit, and not one at the limit, ends the session with the code for it.",
    "上行消息超长时以相应状态码注销会话；恰为上限的消息不属超长。",
  ),
  "frame.refuse-checksum": must(
    "gateway",
    "A message with a wrong checksum is not acted on, and ends the session with the code for it.",
    "上行消息校验和错误时不予处理，并以相应状态码注销会话。",
  ),
  "frame.refuse-type": must(
    "gateway",
    "A message of an unknown type ends the session with the code for it.",
    "收到不能识别的消息类型时，以相应状态码注销会话。",
  ),
  "frame.refuse-data": must(
    "gateway",
    "An order that is shorter than its layout ends the session with the code for it.",
    "申报消息短于规定长度时，以相应状态码注销会话。",
  ),
  "frame.internal-error": unobservable(
    must("gateway", "An internal error is reported with the code for it.", "发生内部错误时返回相应状态码。"),
    "Nothing that an OMS can send is meant to cause one.",
    "柜台无法通过任何消息触发内部错误。",
  ),

  "field.text": watched(
    must(
      "both",
      "Text is in the protocol's encoding, within its width, and padded only with spaces.",
      "字符串采用规定编码，不超过规定长度，且只以空格补齐。",
    ),
  ),
  "field.characters": watched(
    should(
      "both",
      "Text holds only digits, letters and spaces, unless its field says otherwise.",
      "除特别声明，字符串只包含数字、大小写字母和空格。",
    ),
  ),
  "field.values": watched(
    must(
      "both",
      "A field for which a list, a range or a format is stated keeps to it.",
      "规定了枚举、范围或格式的字段，其取值符合规定。",
    ),
  ),
  "field.unused": watched(
    should(
      "both",
      "A field that is not in use holds its default: zero or spaces.",
      "暂不启用的字段填写默认值：0 或全空格。",
    ),
  ),

  "extension.types": must(
    "oms",
    "The OMS ignores a message of a type that it does not know.",
    "柜台应忽略未知类型的消息。",
  ),
  "extension.fields": must(
    "oms",
    "The OMS ignores unknown fields after the last known one, going by the length in the header.",
    "柜台应依据消息体长度，忽略消息体末尾新增的未知字段。",
  ),
  "extension.record": unobservable(
    must("oms", "The OMS records the extensions that it meets.", "柜台应对消息类型与消息体的扩展进行记录。"),
    "Its logs are not on the wire, and have no stated form.",
    "日志不在会话中体现，且无规定格式。",
  ),
};
