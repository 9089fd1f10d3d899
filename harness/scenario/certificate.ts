/** Who and what a report is signed for, in the user's own words. */
export interface Certificate {
  readonly firm?: string;
  readonly system?: string;
  readonly systemVersion?: string;
  readonly tester?: string;
}

/** Each is also the name of a setting, and a key under a profile's `certificate`. */
export const CERTIFICATE_KEYS = ["firm", "system", "systemVersion", "tester"] as const;

export const CERTIFICATE_CHARACTERS = 200;
