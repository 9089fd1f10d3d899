/** A gateway's faults in taking orders and cancelling them. */
import { SELL, type Cancel, type Order, type Request } from "../../protocols/message.ts";
import type { Security } from "../../protocols/profile.ts";
import { requestKey, type CodeName, type Protocol } from "../../protocols/protocol.ts";
import { binds, catalogue, type RequirementId } from "../../rules/catalogue/index.ts";
import type { Finding } from "../../wire/codec.ts";
import type { Status } from "../answers.ts";
import type { Resting } from "../gateway/book.ts";
import type { TradingSystem } from "../gateway/trading-system.ts";
import type { Stream } from "../report-store.ts";
import { alters, fault, ignores, overrides, wrongCode, only, codesKnown, type Faults, type Quirk } from "./quirks.ts";

/** Passes a request that it should refuse for this reason. */
export function passes(reason: CodeName, when: (request: Request) => boolean = () => true): Quirk {
  return overrides(
    "Gateway",
    (Base) =>
      class extends Base {
        protected override preCheck(request: Request, findings: readonly Finding[], key: string): CodeName | undefined {
          const refusal = super.preCheck(request, findings, key);
          return refusal === reason && when(request) ? undefined : refusal;
        }
      },
  );
}

export function rejects(
  when: (order: Order, system: TradingSystem, protocol: Protocol) => boolean,
  otherwise: "rightly" | "never" = "rightly",
): Quirk {
  return overrides(
    "TradingSystem",
    (Base) =>
      class extends Base {
        protected override rejectionOf(
          order: Order,
          findings: readonly Finding[],
          security: Security,
        ): number | undefined {
          if (when(order, this, this.parts.protocol)) return 1;
          return otherwise === "never" ? undefined : super.rejectionOf(order, findings, security);
        }
      },
  );
}

export const takesAnything = rejects(() => false, "never");

function cancels(may: (cancel: Cancel, resting: Resting) => boolean): Quirk {
  return overrides(
    "TradingSystem",
    (Base) =>
      class extends Base {
        protected override mayCancel(cancel: Cancel, resting: Resting): boolean {
          return may(cancel, resting);
        }
      },
  );
}

export const gatewayOrders: Faults = [
  fault(
    "never-answers-orders",
    "order.answer",
    ignores(({ message }) => message.kind === "order"),
  ),
  fault(
    "rejects-every-order",
    "order.answer",
    rejects(() => true),
  ),
  fault(
    "lacks-every-business",
    "order.business",
    rejects(() => true),
  ),
  fault(
    "rejects-credit-orders",
    "margin.tags",
    rejects(({ CreditTag }) => Boolean(CreditTag)),
  ),
  only(codesKnown, fault("wrong-business-code", "order.refuse-business", wrongCode("badBusiness"))),
  fault(
    "ignores-unknown-business",
    "order.refuse-business",
    ignores(({ message }) => message["BizID"] === "999"),
  ),
  fault(
    "takes-any-security",
    "order.refuse-business",
    overrides(
      "TradingSystem",
      (Base) =>
        class extends Base {
          override securityOf(request: Request): Security | undefined {
            return this.parts.profile.securities.find(({ business }) => business.id === request.BizID);
          }
        },
    ),
  ),
  fault("takes-any-id", "order.refuse-id", passes("badClOrdId"), takesAnything),
  fault("takes-any-pbu", "order.member", takesAnything),
  ({ trading }) =>
    [...new Set(trading.checks.map(({ requirement }) => requirement as RequirementId))]
      .filter((id) => binds(catalogue[id], "gateway"))
      .map((id) => fault(`no-check-of-${id.replace(/^.*\./, "")}`, id, takesAnything)),
  fault("checks-queries-for-duplicates", "query.reply", (parts) => {
    const seen = new Set<string>();
    return ignores(({ message }) => message.kind === "query" && seen.size === seen.add(message.ClOrdID).size)(parts);
  }),

  fault(
    "float-price",
    "order.echo",
    alters("accepted", ({ Price }) => ({ Price: (Price as bigint) - 1n })),
  ),
  fault(
    "loses-account",
    "order.echo",
    alters("trade", () => ({ Account: "" })),
  ),
  fault(
    "loses-user-info",
    "order.user-info",
    alters("accepted", () => ({ UserInfo: "" })),
  ),
  fault(
    "cuts-user-info",
    "order.user-info",
    alters("accepted", ({ UserInfo }) => ({ UserInfo: UserInfo?.slice(0, 7) })),
  ),
  fault(
    "wrong-order-status",
    "order.status",
    alters("accepted", (_, { protocol }) => ({ OrdStatus: protocol.trading.ordStatus.rejected })),
  ),
  fault(
    "no-reject-code",
    "order.status",
    alters(["rejected", "cancelRejected"], () => ({ OrdRejReason: 0, CxlRejReason: 0 })),
  ),
  fault(
    "trades-before-acknowledging",
    "order.lifecycle",
    overrides(
      "TradingSystem",
      (Base) =>
        class extends Base {
          protected override enter(resting: Resting): void {
            const { stream, order } = resting;
            const { answers } = this.gateway;
            if (order.Side === SELL || order.Price !== resting.security.price) return super.enter(resting);
            stream.append(answers.trade(resting, order.Price, order.OrderQty));
            stream.append(answers.accepted(resting));
          }
        },
    ),
  ),
  fault(
    "acknowledges-twice",
    "order.lifecycle",
    overrides(
      "TradingSystem",
      (Base) =>
        class extends Base {
          protected override enter(resting: Resting): void {
            resting.stream.append(this.gateway.answers.accepted(resting));
            super.enter(resting);
          }
        },
    ),
  ),

  fault(
    "ignores-cancels",
    "cancel.succeeds",
    ignores(({ message }) => message.kind === "cancel"),
  ),
  fault(
    "refuses-every-cancel",
    "cancel.succeeds",
    cancels(() => false),
  ),
  fault(
    "cancelled-order-stays-in-book",
    "cancel.succeeds",
    overrides(
      "TradingSystem",
      (Base) =>
        class extends Base {
          override retire(resting: Resting, status: Status): void {
            const probing = resting.price !== resting.security.price;
            if (probing || status === "filled") super.retire(resting, status);
          }
        },
    ),
  ),
  fault(
    "never-rejects-a-cancel",
    "cancel.fails",
    overrides(
      "TradingSystem",
      (Base) =>
        class extends Base {
          protected override cancel(cancel: Cancel, stream: Stream): void {
            if (this.live.has(requestKey(this.parts.protocol, cancel, cancel.OrigClOrdID)))
              super.cancel(cancel, stream);
          }
        },
    ),
  ),
  fault(
    "cancel-ignores-security",
    "cancel.repeat",
    cancels(() => true),
    (parts) => ({
      ...parts,
      profile: {
        ...parts.profile,
        securities: parts.profile.securities.map((security) => ({ ...security, declared: false })),
      },
    }),
  ),
  fault(
    "cancels-whole-quantity",
    "cancel.quantity",
    alters("cancelled", ({ OrderQty }) => ({ CxlQty: OrderQty, CumQty: 0n })),
  ),
  fault(
    "cancels-any-business",
    "cancel.unsupported",
    cancels(() => true),
  ),

  fault("takes-duplicates", "duplicate.refuse", passes("duplicate")),
  fault(
    "takes-duplicate-cancels",
    "duplicate.refuse",
    passes("duplicate", ({ kind }) => kind === "cancel"),
  ),
  fault(
    "forgets-ids-on-reconnect",
    "duplicate.refuse",
    overrides(
      "Gateway",
      (Base) =>
        class extends Base {
          override accept(
            ...socket: Parameters<InstanceType<typeof Base>["accept"]>
          ): ReturnType<InstanceType<typeof Base>["accept"]> {
            this.used.clear();
            return super.accept(...socket);
          }
        },
    ),
  ),
  fault(
    "ids-shared-by-all-pbus",
    "duplicate.scope",
    overrides(
      "Gateway",
      (Base) =>
        class extends Base {
          private readonly ids = new Set<string>();
          protected override preCheck(
            request: Request,
            findings: readonly Finding[],
            key: string,
          ): CodeName | undefined {
            const fresh = this.ids.size < this.ids.add(request.ClOrdID).size;
            return super.preCheck(request, findings, key) ?? (fresh ? undefined : "duplicate");
          }
        },
    ),
  ),
  fault(
    "restamps-duplicates",
    "duplicate.original-time",
    alters("refused", (_, { clock }) => ({ time: clock.wall() })),
  ),
];
