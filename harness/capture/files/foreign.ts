/** Names the formats that are not read. Many hold frames as they were sent, which must not pass for a raw stream. */
/* eslint-disable no-control-regex */
import { say, type Wording } from "../../base/wording.ts";
import { holdsPackets } from "../packets/tunnel.ts";

type Marks = Readonly<Record<string, RegExp>>;

const packings: Marks = {
  gzip: /^\x1f\x8b\x08/,
  xz: /^\xfd7zXZ/,
  lzma: /^\x5d\0\0[\0\x01-\x80]/,
  lzip: /^LZIP/,
  lzop: /^\x89LZO/,
  lz4: /^(\x04\x22\x4d|\x02\x21\x4c)\x18/,
  zstd: /^(\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)/,
  bzip2: /^BZh\d/,
  compress: /^\x1f\x9d/,
  snappy: /^\xff\x06\0\0sNaPpY/,
  "7z": /^7z\xbc\xaf/,
  rar: /^Rar!/,
  cab: /^MSCF\0/,
  cpio: /^(07070[127][\dA-Fa-f]{70}|\xc7\x71.{24}[ -~]+\0)/s,
  ar: /^!<arch>\n/,
  "ISO 9660": /^\0{32768}\x01CD001/,
};

const captures: Marks = {
  snoop: /^snoop\0\0\0/,
  "Microsoft NetMon": /^(GMBU|RTSS)/,
  "Windows ETL": /^.{72}[\x01\x02]\0[\x01\x02]\xc0/s,
  "Endace ERF": /^.{8}([\x02\x0b\x10\x14].{21}(\x08\0\x45|\x86\xdd\x60)|\x9b.{7}[\x11\x91])/s,
  "modified pcap": /^(\xa1\xb2\xcd\x34|\x34\xcd\xb2\xa1)/,
  NetXRay: /^XCP\0/,
  Sniffer: /^TRSNIFF data/,
  OmniPeek: /^\x7fver/,
  Observer: /^ObserverPktBuffer/,
  "Colasoft Capsa": /^cpse/,
  "AIX iptrace": /^iptrace \d/,
  "HP-UX nettl": /^(\0\0\0\x01\0{5}\x07\xd0\0|TR\0\x64\0)/,
  InfoVista: /^\xaa{4}/,
  "Visual Networks": /^\x05VNF/,
};

const documents: Marks = {
  PDF: /^%PDF-/,
  RTF: /^\{\\rtf/,
  Office: /^\xd0\xcf\x11\xe0/,
  SQLite: /^SQLite format/,
  PNG: /^\x89PNG/,
  JPEG: /^\xff\xd8\xff/,
};

const CONVERT = "editcap -F pcapng";

/** Why a file that opens with these bytes is not read, if its marks show that. */
export function foreignFormat(name: string, head: Buffer): Wording | undefined {
  const text = head.toString("latin1");
  const among = (marks: Marks): string | undefined => Object.keys(marks).find((format) => marks[format]?.test(text));
  const packing = among(packings);
  if (packing) {
    return say(`${name} is packed with ${packing}. Unpack it first.`, `${name} 是 ${packing} 压缩包，请先解压。`);
  }
  const capture = among(captures);
  if (capture) {
    const tool = capture.endsWith("ETL") ? "etl2pcapng" : CONVERT;
    return say(
      `${name} is a capture in ${capture} format. Convert it first, with ${tool}.`,
      `${name} 是 ${capture} 格式的抓包文件，请先用 ${tool} 转换。`,
    );
  }
  const document = among(documents);
  if (!document) return undefined;
  return say(
    `${name} is in ${document} format. Give the capture or the log itself.`,
    `${name} 是 ${document} 文件，请提供原始的抓包文件或日志。`,
  );
}

/** The same for a format without a known mark, which shows only by the packet headers in it. */
export function unknownCapture(name: string, head: Buffer): Wording | undefined {
  if (!holdsPackets(head)) return undefined;
  return say(
    `${name} holds network packets, but does not begin as pcap or pcapng does. Convert it first, with ${CONVERT}.`,
    `${name} 含有网络包，但文件头不是 pcap 或 pcapng 格式，请先用 ${CONVERT} 转换。`,
  );
}
