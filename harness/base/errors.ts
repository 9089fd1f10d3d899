import { WordedError } from "./wording.ts";

/** Something that the user can mend: a flag, a file, a port, a command. It is shown as one message, with exit code 2. */
export class SetupError extends WordedError {
  override readonly name = "SetupError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const causes: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is a file",
  EEXIST: "a file of that name is in the way",
  EACCES: "permission denied",
  ENOSPC: "the disk is full",
  EADDRINUSE: "the port is in use",
  EADDRNOTAVAIL: "this machine has no such address",
  ECONNREFUSED: "nothing listens there",
  ETIMEDOUT: "no answer",
};

/** Why a system call failed, in a user's words. */
export function causeOf(error: unknown): string {
  return causes[(error as NodeJS.ErrnoException | undefined)?.code ?? ""] ?? messageOf(error);
}
