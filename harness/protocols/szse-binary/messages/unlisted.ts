/** Forms that have no MsgType in Binary 1.32. They go out under types that no edition has, as a later one's would. */
import { message, type Schema } from "../../../wire/schema.ts";
import { binary } from "../../szse/dictionary/layouts.ts";
import { report } from "./forms.ts";

export const unlistedForms: readonly Schema[] = [
  message({ name: "UnknownReport", msgType: "209902", from: "gateway", section: "4.1" }, report),
  // Only STEP has it (5.6).
  message({ name: "ReportPlaceHolder", msgType: "209903", from: "gateway", section: "4.1" }, report),
  // No business sends it yet.
  message(
    { name: "ForwardedQuoteResponse", msgType: "209927", from: "gateway", section: "4.6.5" },
    {
      ...report,
      ...binary(
        "OrderID ExecID ClOrdID AccountID QuoteID QuoteRespID QuoteRespType PrivateQuote OrderQty Price Side",
        "ValidUntilTime QuoteType PriceType",
      ),
    },
  ),
];
