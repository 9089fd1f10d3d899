import type { Socket } from "../../link/network.ts";
import type { Message } from "../../protocols/message.ts";
import { logonReply } from "../../protocols/requests.ts";
import { itemsOf, type Item, type Resend } from "../../protocols/szse/market-data-items.ts";
import { Archive } from "../../simulator/market-data/archive.ts";
import { Session } from "../session.ts";
import type { Stage } from "../stage.ts";

/** The resend port that every case offers a client. It serves by itself, since a client may call at any time. */
export class ResendDesk {
  readonly archive = new Archive();
  readonly requests: Resend[] = [];
  readonly sent = new Set<Item>();
  session: Session | undefined;
  private opened: Promise<void> | undefined;

  constructor(private readonly stage: Stage) {}

  open(): Promise<void> {
    return (this.opened ??= this.listen());
  }

  private async listen(): Promise<void> {
    const port = await this.stage.lease.resendPort();
    const server = await port?.listen((socket) => new ResendSession(this.stage, socket, this));
    this.stage.cleanUps.push(() => server?.close());
  }
}

class ResendSession extends Session {
  constructor(
    stage: Stage,
    socket: Socket,
    private readonly desk: ResendDesk,
  ) {
    super(stage, socket);
  }

  protected override absorb(message: Message): boolean {
    try {
      this.serve(message);
    } catch (error) {
      this.stage.abort(error as Error);
    }
    return true;
  }

  private serve(message: Message): void {
    const { protocol, clock, sources } = this.stage;
    const { desk } = this;
    if (message.kind === "logon" && desk.session !== this) {
      this.keepAlive(this.send(logonReply(protocol, message)).HeartBtInt);
      desk.session = this;
    }
    if (message.kind === "logout") this.sendLogout("logoutComplete");
    const entry = sources.get(message)!;
    for (const request of desk.session === this ? itemsOf(message) : []) {
      if (request.name !== "Resend") continue;
      sources.set(request, entry);
      desk.requests.push(request);
      for (const item of desk.archive.answer(request, entry.frame.decoded.msgType, clock.wall()))
        desk.sent.add(this.send(item));
    }
  }
}
