import { say, verbatim, WordedError, type Wording } from "./wording.ts";

/** Something that the user can mend: a flag, a file, a port, a command. It is shown as one message, with exit code 2. */
export class SetupError extends WordedError {
  override readonly name = "SetupError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** An error from Node or from a user's code has only its own message. */
export function errorWording(error: unknown): Wording {
  return error instanceof WordedError ? error.wording : verbatim(messageOf(error));
}

const causes: Readonly<Record<string, Wording>> = {
  ENOENT: say("no such file or folder", "文件或文件夹不存在"),
  EISDIR: say("it is a folder", "这是一个文件夹"),
  ENOTDIR: say("part of the path is a file", "路径中有一级是文件"),
  EEXIST: say("a file of that name is in the way", "已有同名文件"),
  EACCES: say("permission denied", "没有权限"),
  ENOSPC: say("the disk is full", "磁盘已满"),
  EADDRINUSE: say("the port is in use", "端口已被占用"),
  EADDRNOTAVAIL: say("this machine has no such address", "本机没有这个地址"),
  ECONNREFUSED: say("nothing listens there", "该地址没有程序在监听"),
  ETIMEDOUT: say("no answer", "没有响应"),
};

/** Why a system call failed, in a user's words. */
export function causeWording(error: unknown): Wording {
  return causes[(error as NodeJS.ErrnoException | undefined)?.code ?? ""] ?? errorWording(error);
}
