/** Every normative statement of every document. A protocol's citations say which of them it makes. */
import { days } from "./days.ts";
import { derivatives } from "./derivatives.ts";
import { fields } from "./fields.ts";
import { frames } from "./frames.ts";
import { marketData } from "./market-data.ts";
import { marketDataRecovery } from "./market-data-recovery.ts";
import { newOptions } from "./new-options.ts";
import { orders } from "./orders.ts";
import { reports } from "./reports.ts";
import { session } from "./session.ts";
import { shenzhen } from "./shenzhen.ts";
import { shenzhenFlows } from "./shenzhen-flows.ts";
import { step } from "./step.ts";

export const catalogue = {
  ...frames,
  ...fields,
  ...session,
  ...step,
  ...orders,
  ...derivatives,
  ...newOptions,
  ...shenzhen,
  ...shenzhenFlows,
  ...reports,
  ...days,
  ...marketData,
  ...marketDataRecovery,
};

export type RequirementId = keyof typeof catalogue;
