import type { Socket } from "../../link/network.ts";
import type { Message } from "../../protocols/message.ts";
import { logonReply } from "../../protocols/requests.ts";
import { isKind, itemsOf, RESEND, type Item, type Resend } from "../../protocols/szse-md/messages.ts";
import { Archive } from "../../simulator/market-data/archive.ts";
import type { CaseRuntime } from "../runtime.ts";
import { Session } from "../session.ts";

/** The resend port that every case offers a client. It serves by itself, since a client may call at any time. */
export class ResendServer {
  readonly archive = new Archive();
  readonly requests: Resend[] = [];
  readonly sent = new Set<Item>();
  session: Session | undefined;
  /** While set, a request for ticks is answered by a closed connection. It is then cleared. */
  dropsNextRequest = false;
  private opened: Promise<void> | undefined;

  constructor(private readonly runtime: CaseRuntime) {}

  open(): Promise<void> {
    this.opened ??= this.listen();
    return this.opened;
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
    private readonly server: ResendServer,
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
    const { server } = this;
    if (message.kind === "logon" && server.session !== this) {
      this.keepAlive(this.send(logonReply(protocol, message)).HeartBtInt);
      server.session = this;
    }
    if (message.kind === "logout") this.sendLogout("logoutComplete");
    const entry = sources.get(message);
    if (!entry || server.session !== this) return;
    for (const request of itemsOf(message).filter(isKind("resend"))) {
      sources.set(request, entry);
      server.requests.push(request);
      if (server.dropsNextRequest && request.ResendType === RESEND.ticks) {
        server.dropsNextRequest = false;
        this.drop("fin");
      }
      if (!this.live) return;
      for (const item of server.archive.answer(request, entry.frame.decoded.msgType, clock.wall())) {
        this.send(item);
        server.sent.add(item);
      }
    }
  }
}
