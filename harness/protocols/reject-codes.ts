/** The codes with which a trading system turns a request down. No case demands one: any but 0 conforms. */

/** For an exchange whose table we lack. */
const OWN_CODES = {
  invalid: 60001,
  duplicate: 60001,
  foreignPbu: 60002,
  outOfHours: 60003,
  notInCallAuction: 60003,
  cannotCancel: 60004,
  lapsed: 60005,
} as const;

export type RejectCause = keyof typeof OWN_CODES;

export interface RejectCodes {
  readonly causes: Readonly<Partial<Record<RejectCause, number>>>;
  /** For an invalid order: by the name of the check that it breaks, or of the field at fault. */
  readonly invalid?: Readonly<Record<string, number>>;
}

/** `details` are names in `RejectCodes.invalid`, the most telling first. */
export function rejectCode(
  { rejectCodes }: { readonly rejectCodes?: RejectCodes },
  cause: RejectCause,
  ...details: (string | undefined)[]
): number {
  const exact = details.map((detail) => rejectCodes?.invalid?.[detail ?? ""]).find(Boolean);
  return exact ?? rejectCodes?.causes[cause] ?? OWN_CODES[cause];
}
