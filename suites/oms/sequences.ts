import { step, type Player } from "../../harness/scenario/days/steps.ts";
import type { ServedSession } from "../../harness/scenario/oms/served-session.ts";
import { omsContext, type OmsContext } from "../../harness/scenario/oms/under-test.ts";
import { must, QUIET_MS, type Topic } from "./declare.ts";

/** Others' reports, and what can befall them. It needs no driver. */
function playerOf({ oms, exchange }: OmsContext): Player {
  const { stream } = exchange;
  let session: ServedSession;
  const resume = async (next: bigint): Promise<void> => {
    session = await oms.accept();
    await session.confirm().expectResume(stream, next);
  };
  return {
    async begin() {
      session?.drop("fin");
      session = await oms.logOn();
      exchange.report(1);
    },
    steps: {
      reports: step({ features: { count: [1, 8] }, weight: 3, run: ({ count }) => exchange.report(count) }),
      repeat: step({
        features: {},
        costly: true,
        async run() {
          session.sendTogether([stream.at(stream.length) ?? []].flat());
          // An OMS may take a repeat for a broken stream, and start a new session.
          if (await session.ends(QUIET_MS)) await resume(stream.length + 1n);
        },
      }),
      cut: step({
        features: { share: [0.1, 0.99] },
        costly: true,
        async run({ share }) {
          const next = stream.length + 1n;
          session.cutShort(share, () => exchange.report(1));
          await resume(next);
        },
      }),
    },
    end: () => Promise.resolve(),
  };
}

export const sequences: Topic = [
  must("recovery.random-sequences", "recovery.no-gap", async ({ playDays }) => {
    await playDays({
      name: "oms-streams",
      length: 12,
      randomDays: 0,
      open: (runtime) => playerOf(omsContext(runtime)),
    });
  }),
];
