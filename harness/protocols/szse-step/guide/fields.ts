/**
 * The rows that STEP trading messages share. Chapter 6.1 has examples only, which give tags but neither widths nor
 * which fields must come. So a row is `required` where the guide's rules need it, and text has its Binary width.
 */
import { counter, group, named } from "../../../wire/fields.ts";
import type { Field, GroupField, IntegerField, Layout, TextField } from "../../../wire/schema.ts";
import { N, optional, required } from "../../../wire/tag-value/fields.ts";
import { restingOn, TWO, UNCONFIRMED } from "../../szse/guide.ts";
import * as trading from "./types.ts";
import { ascii, securityId, securityIdSource, text } from "../../szse/types.ts";

/** A field that every example has, but that no rule is known to demand. */
export function shown<F extends Field>(tag: number, field: F): F {
  return required(tag, restingOn(UNCONFIRMED, field));
}

/** A field of the Binary message that no example has. Its tag is FIX 5.0 SP2's, or from 8500 up an implementation's. */
export function inferred<F extends Field>(tag: number, field: F): F & { readonly optional: true } {
  return optional(tag, restingOn(UNCONFIRMED, field));
}

export const number = N(9);

/** A Binary code as STEP spells it: the same names, whatever its width there. */
export function numeric({ names }: IntegerField): IntegerField {
  return { ...number, names };
}

export function character({ names }: TextField): TextField {
  return { ...ascii(), names };
}

export function repeating<L extends Layout>(countName: string, layout: L): GroupField<L> {
  return group(counter(countName, number), layout);
}

export const date: IntegerField = { ...N(8), format: "YYYYMMDD" };
export const exchangeId = restingOn(TWO, trading.exchangeId);
export const confirmId = restingOn(TWO, ascii(8));
export const refusal = numeric(trading.refusal);

export const ApplID = required(1180, trading.applId);
export const ClOrdID = required(11, trading.clientId);
export const ExecID = required(17, exchangeId);
export const ExecType = required(150, trading.execType);
export const OrderID = shown(37, exchangeId);
export const OrdRejReason = inferred(103, refusal);
export const OwnerType = required(522, numeric(trading.ownerType));
/** The examples have a colon before the milliseconds, where FIX has a point. */
export const TransactTime = shown(60, { ...ascii(21), format: "YYYYMMDD-HH:MM:SS[.sss]" });
/** Reports return it unchanged. Its width and encoding are those of market data. */
export const Text = optional(58, restingOn(UNCONFIRMED, text(200)));

export const security = { SecurityID: required(48, securityId), SecurityIDSource: shown(22, securityIdSource) };

/** The longest is an account (5.2). */
export const partyId = restingOn(TWO, trading.accountId);
export const partyIdSource = named(ascii(), { C: "PBU", 5: "account", D: "branch" });
export const partyRole = named(number, {
  1: "submitting PBU",
  5: "investor",
  17: "counterparty PBU",
  40: "transferee PBU",
  4001: "branch",
});

export const Parties = required(
  453,
  repeating("NoPartyIDs", {
    PartyID: required(448, partyId),
    PartyIDSource: shown(447, partyIdSource),
    PartyRole: required(452, partyRole),
  }),
);

export const reportIndex = N(18);

/** How every report begins. PartitionNo is known from the control messages, and from Binary reports. */
export const report = { PartitionNo: shown(10197, number), ReportIndex: required(10179, reportIndex), ApplID };
