/** How every request and every report begins (7.1). The guide spells TransactTime without its third t. */
import { int32, int64 } from "../../wire/fields.ts";
import { applId, ownerType, pbuId } from "../szse/trading-types.ts";
import { ascii, securityId, securityIdSource, text, timestamp } from "../szse/types.ts";

const shared = {
  SubmittingPBUID: pbuId,
  SecurityID: securityId,
  SecurityIDSource: securityIdSource,
  OwnerType: ownerType,
  ClearingFirm: ascii(2),
  TransactTime: timestamp,
  UserInfo: text(8),
};

export const request = { ApplID: applId, ...shared };

export const report = { PartitionNo: int32, ReportIndex: int64, ApplID: applId, ReportingPBUID: pbuId, ...shared };
