import type { Socket } from "../../link/network.ts";
import type { Message } from "../../protocols/message.ts";
import { logonReply } from "../../protocols/requests.ts";
import { itemsOf, type Item, type Resend } from "../../protocols/szse/market-data-items.ts";
import { Archive } from "../../simulator/market-data/archive.ts";
import { Session } from "../session.ts";
import type { CaseRuntime } from "../runtime.ts";

/** The resend port that every case offers a client. It serves by itself, since a client may call at any time. */
export class ResendServer {
  readonly archive = new Archive();
  readonly requests: Resend[] = [];
  readonly sent = new Set<Item>();
  session: Session | undefined;
  private opened: Promise<void> | undefined;

  constructor(private readonly runtime: CaseRuntime) {}

  open(): Promise<void> {
    return (this.opened ??= this.listen());
  }

  private async listen(): Promise<void> {
    const port = await this.runtime.lease.resendPort();
    const server = await port?.listen((socket) => new ResendSession(this.runtime, socket, this));
    this.runtime.cleanUps.push(() => server?.close());
  }
}

class ResendSession extends Session {
  constructor(
    runtime: CaseRuntime,
    socket: Socket,
    private readonly resendServer: ResendServer,
  ) {
    super(runtime, socket);
  }

  protected override absorb(message: Message): boolean {
    try {
      this.serve(message);
    } catch (error) {
      this.runtime.abort(error as Error);
    }
    return true;
  }

  private serve(message: Message): void {
    const { protocol, clock, sources } = this.runtime;
    const { resendServer } = this;
    if (message.kind === "logon" && resendServer.session !== this) {
      this.keepAlive(this.send(logonReply(protocol, message)).HeartBtInt);
      resendServer.session = this;
    }
    if (message.kind === "logout") this.sendLogout("logoutComplete");
    const entry = sources.get(message)!;
    for (const request of resendServer.session === this ? itemsOf(message) : []) {
      if (request.name !== "Resend") continue;
      sources.set(request, entry);
      resendServer.requests.push(request);
      for (const item of resendServer.archive.answer(request, entry.frame.decoded.msgType, clock.wall()))
        resendServer.sent.add(this.send(item));
    }
  }
}
