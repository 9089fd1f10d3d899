/** npm and npx pass on a Ctrl-C that the terminal has already delivered, so one press may come twice. */
const ECHO_MS = 1000;

/** The first Ctrl-C ends a run in good order, with its results. A second does not wait. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let firstAt = 0;
  for (const [name, code] of [
    ["SIGINT", 130],
    ["SIGTERM", 143],
    ["SIGHUP", 129],
  ] as const) {
    process.on(name, () => {
      firstAt ||= performance.now();
      controller.abort(code);
      if (performance.now() - firstAt > ECHO_MS) process.exit(code);
    });
  }
  return controller.signal;
}
