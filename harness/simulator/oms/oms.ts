import type { Socket } from "../../link/network.ts";
import type { Order, Request } from "../../protocols/message.ts";
import { ownPbu } from "../../protocols/profile.ts";
import { cancelOf, orderWith } from "../../protocols/requests.ts";
import type { Fields } from "../../wire/schema.ts";
import { OrderIds } from "../ids.ts";
import { linkOver } from "../link.ts";
import type { PeerSetting } from "../setting.ts";
import type { MessageLink } from "../../link/connection.ts";
import type { OrderTable, Row } from "./order-table.ts";
import type { Journal } from "./journal.ts";

export interface OmsParts extends PeerSetting {
  readonly OrderTable: typeof OrderTable;
  readonly OmsSession: new (oms: Oms, link: MessageLink) => Session;
}

/** What the OMS asks of its session. */
export interface Session {
  readonly logonPbu: string | undefined;
  readonly takesOrders: boolean;
  submit(request: Request): void;
  logOut(): void;
  close(): void;
}

const RECONNECT_MS = 250;

/** The reference OMS: it keeps a session up, sends what it is told to, and recovers after any break. */
export class Oms {
  readonly orderTable: OrderTable;
  protected session: Session | undefined;
  /** Terms that wait for a session that takes orders. */
  private readonly waiting: (() => Request)[] = [];
  protected readonly ids: OrderIds;
  private wanted = false;
  private dialling = false;

  constructor(
    readonly parts: OmsParts,
    journal: Journal,
    private readonly dial: () => Promise<Socket>,
  ) {
    this.orderTable = new parts.OrderTable(parts, journal);
    this.ids = new OrderIds(parts.clock.wall(), this.orderTable.rows.size);
  }

  logOn(): void {
    this.wanted = true;
    this.connect();
  }

  /** Stays away until `logOn`. */
  logOut(): void {
    this.wanted = false;
    this.session?.logOut();
  }

  stop(): void {
    this.wanted = false;
    this.session?.close();
  }

  place(terms: Fields): void {
    const { protocol, profile } = this.parts;
    this.submit(() => {
      const BizPbu = profile.pbu ?? (this.session?.logonPbu || ownPbu(protocol, profile));
      return orderWith(protocol, profile, { BizPbu, ClOrdID: this.ids.next(), ...terms });
    });
  }

  cancel(order: Order): void {
    this.submit(() => cancelOf(this.parts.protocol, order, this.ids.next()));
  }

  find(ClOrdID: string): Row | undefined {
    for (const row of this.orderTable.rows.values()) if (row.request.ClOrdID === ClOrdID) return row;
    return undefined;
  }

  /** Called whenever the session may have begun to take orders. */
  sendWaiting(): void {
    while (this.session?.takesOrders && this.waiting.length > 0) {
      this.session.submit(this.waiting.shift()!());
    }
  }

  sessionEnded(): void {
    this.session = undefined;
    this.parts.clock.after(RECONNECT_MS, () => this.connect());
  }

  private submit(make: () => Request): void {
    this.waiting.push(make);
    this.sendWaiting();
  }

  private connect(): void {
    if (!this.wanted || this.session || this.dialling) return;
    this.dialling = true;
    this.dial()
      .finally(() => {
        this.dialling = false;
      })
      .then(
        (socket) => {
          if (!this.wanted) return socket.close("fin");
          this.session = new this.parts.OmsSession(this, linkOver(socket, "oms", this.parts));
        },
        () => this.sessionEnded(),
      );
  }
}
