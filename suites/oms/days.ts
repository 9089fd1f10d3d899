/** Generated days. After each disruption, the OMS's view of every order is held to a model of what it must know. */
import { say } from "../../harness/base/wording.ts";
import type { RequirementId } from "../../harness/catalogue/index.ts";
import type { Case } from "../../harness/scenario/case.ts";
import { playClose, playNextDays, playSlowAnswers } from "../../harness/scenario/oms/days/fixed-days.ts";
import { OmsDay } from "../../harness/scenario/oms/days/day.ts";
import { omsDays, type OmsDaysOptions } from "../../harness/scenario/oms/days/plan.ts";
import type { OmsContext } from "../../harness/scenario/oms/under-test.ts";
import { heavy, last, must, NotApplicable, type Topic } from "./declare.ts";

export const plans = {
  "orders.days.trading": { through: ["nothing", "split", "break"], everyKind: true },
  "recovery.days.lost-sessions": { through: ["reset", "cut", "cut-replay"] },
  "recovery.days.logouts": { through: ["gateway-logout", "oms-logout"] },
  "recovery.days.resends": { through: ["resend", "resend-twice"] },
  "recovery.days.repeats": { through: ["repeat-each", "repeat-all", "replay-all"] },
  "recovery.days.restarts": { through: ["restart", "restart-in-flight", "restart-replay-all", "restart-resend"] },
} satisfies Record<string, OmsDaysOptions>;

function generated(id: keyof typeof plans, requirement: RequirementId): Case<OmsContext> {
  return heavy(
    must(id, requirement, async ({ oms, playDays }) => {
      if (requirement === "recovery.persist") await oms.needsRestart();
      await playDays(omsDays(id, plans[id]));
      await oms.needsViews();
    }),
  );
}

export const days: Topic = [
  generated("recovery.days.resends", "recovery.orders"),
  heavy(
    must("orders.days.slow-answers", "order.follow", async (context) => {
      await context.oms.needsViews();
      await playSlowAnswers(await OmsDay.open(context));
    }),
  ),
  generated("recovery.days.restarts", "recovery.persist"),
  generated("orders.days.trading", "order.follow"),
  generated("recovery.days.lost-sessions", "recovery.orders"),
  generated("recovery.days.logouts", "recovery.orders"),
  generated("recovery.days.repeats", "recovery.repeats"),

  heavy(
    must("reports.days.close", "end.read", async (context) => {
      await playClose(await OmsDay.open(context));
      await context.oms.needsViews();
    }),
  ),

  last(
    heavy(
      must("recovery.days.next-day", "logon.adopt-trade-date", async (context) => {
        const { oms, profile } = context;
        // It cannot be undone, so an OMS that outlives the run is moved on only if the profile allows it.
        if (!(profile.capabilities.nextTradingDay ?? !oms.runtime.setting.target.shared)) {
          throw new NotApplicable(
            say("capabilities.nextTradingDay is not true.", "配置文件未将 capabilities.nextTradingDay 设为 true。"),
          );
        }
        await playNextDays(await OmsDay.open(context));
        await oms.needsViews();
      }),
    ),
  ),
];
