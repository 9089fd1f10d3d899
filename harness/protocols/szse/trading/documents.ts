import { say } from "../../../base/wording.ts";
import type { WireProtocol } from "../../wire-protocol.ts";

type Document = WireProtocol["document"];

export const binaryDocument: Document = {
  title: say("SZSE Binary trading data interface", "深圳证券交易所 Binary 交易数据接口规范"),
  version: "1.32",
};

export const stepDocument: Document = {
  title: say("SZSE STEP trading data interface", "深圳证券交易所 STEP 交易数据接口规范"),
  version: "1.32",
};

export const currentGuide: Document = {
  title: say("SZSE interface development guide", "深圳证券交易所交易系统接口规范开发指南"),
  version: "1.09",
};

export const codeTable: Document = {
  title: say("SZSE table of reject codes", "深圳证券交易所委托申报拒绝原因代码表"),
  version: "1.02",
};

/** Neither document limits a frame, or says what a gateway makes of a type or a field that it does not know. */
export const openEnded: WireProtocol["findingBasis"] = {
  oversize: "unconfirmed",
  "unknown-type": "unconfirmed",
  extension: "unconfirmed",
};
