import type { Wording } from "../../base/wording.ts";
import type { RequirementId } from "../../catalogue/index.ts";

/** Holds the item in hand to a requirement. The evidence is worked out only for a breach. */
export type Hold = (
  id: RequirementId,
  holds: boolean,
  field: string,
  evidence: () => { readonly expected: Wording; readonly received?: Wording },
) => void;
