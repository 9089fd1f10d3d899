import { must, QUIET_MS, type Topic } from "./declare.ts";

export const sequences: Topic = [
  must("recovery.random-sequences", "recovery.no-gap", async ({ oms, exchange, explore }) => {
    const { stream } = exchange;
    await explore({
      steps: { reports: 6, repeat: 2, drop: 1, cut: 1 },
      length: 10,
      runs: 1,
      async run(steps) {
        let session = await oms.logOn();
        try {
          exchange.report(1);
          for (const { name, pick } of steps) {
            const next = stream.length + 1n;
            if (name === "reports") exchange.report(1 + pick);
            if (name === "repeat") session.send(stream.at(stream.length)!);
            if (name === "drop") session.drop(pick % 2 === 0 ? "reset" : "fin");
            if (name === "cut") session.cutShort(pick / 8, () => exchange.report(1));
            // An OMS may take a repeat for a broken stream, and start a new session.
            if (session.live && !(name === "repeat" && (await session.ends(QUIET_MS)))) continue;
            session = await oms.accept();
            await session.confirm().expectResume(stream, next);
          }
        } finally {
          session.drop("fin");
        }
      },
    });
  }),
];
