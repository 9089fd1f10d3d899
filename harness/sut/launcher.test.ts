import { once } from "node:events";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Launcher } from "./launcher.ts";

let launcher;
beforeEach(() => void (launcher = new Launcher({ PATH: process.env.PATH, GREETING: "你好" })));
afterEach(() => launcher.close());

const firstLine = async ({ stdout }) => `${(await once(stdout, "data"))[0]}`.trim();

test("a command has its environment, its input and its output, and says how it ended", async () => {
  const child = launcher.group().start(`read name; echo "$GREETING $name"; echo oops >&2; exit 3`, true);
  child.stdin.write("OMS\n");
  expect(await firstLine(child)).toBe("你好 OMS");
  await child.ended;
  expect(child.exit.en).toBe("exited with code 3: oops");
});

test("the commands of a crew share a log, and other crews have their own", async () => {
  const [one, other] = [launcher.group(), launcher.group()];
  await one.start("echo system", false).ended;
  await one.start("echo answer; echo driver >&2", true).ended;
  await other.start("echo other", false).ended;
  expect([await one.takeLog(), await other.takeLog(), await one.takeLog()]).toEqual([
    "system\ndriver\n",
    "other\n",
    "",
  ]);
});

test("a command gets each request only once it has answered the one before, and a blank line is no answer", async () => {
  const program = `process.stdin.on("data", (read) => {
    console.log();
    setTimeout(() => console.log(JSON.stringify(String(read))), 20);
  })`;
  const child = launcher.group().start(`exec ${process.execPath} -e '${program}'`, true);
  let printed = "";
  child.stdout.on("data", (bytes) => (printed += bytes));
  child.stdin.cork();
  for (const request of ["a\n", "b\n", "c\n"]) child.stdin.write(request);
  child.stdin.uncork();
  await vi.waitFor(() => expect(printed).toContain("c"), 60_000);
  expect(printed.split("\n").filter(Boolean).map(JSON.parse)).toEqual(["a\n", "b\n", "c\n"]);
});

test("closing kills what still runs", async () => {
  const child = launcher.group().start("trap '' TERM; echo $$; exec sleep 600", true);
  const pid = Number(await firstLine(child));
  launcher.close();
  await vi.waitFor(() => expect(() => process.kill(pid, 0)).toThrow("ESRCH"), 60_000);
});

test("nothing waits for ever on a launcher that has died", async () => {
  const child = launcher.group().start("echo $PPID; exec sleep 600", true);
  process.kill(Number(await firstLine(child)), "SIGKILL");
  await child.stop();
  expect(child.exit.en).toContain("was lost");
});
