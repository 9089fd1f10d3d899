/** Runs the command line, and says why if it went wrong. */
import { CommanderError } from "commander";
import { SetupError } from "../base/errors.ts";
import { printableLines } from "../base/printable.ts";
import { say } from "../base/wording.ts";
import "./commands.ts";
import { program, spoken } from "./program.ts";

// A reader that has gone, such as `head`, is no reason to lose a run's files.
for (const output of [process.stdout, process.stderr]) output.on("error", () => undefined);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    const text =
      error instanceof SetupError
        ? error.wording
        : say(
            `This is a fault in gatecert itself.\n${(error as Error).stack}`,
            `这是 gatecert 自身的故障。\n${(error as Error).stack}`,
          );
    process.stderr.write(`gatecert: ${printableLines(spoken(text))}\n`);
    process.exitCode = 2;
  }
}
