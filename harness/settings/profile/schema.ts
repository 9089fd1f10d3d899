/** What a profile file may hold. `config/profile.schema.json` is made from this. */
import { z } from "zod";
import { say } from "../../base/wording.ts";
import { demanding } from "../json-file.ts";
import { CERTIFICATE_CHARACTERS } from "../../scenario/certificate.ts";

const text = (most: number): z.ZodString =>
  z
    .string()
    .trim()
    .min(1)
    .max(most)
    .regex(demanding(/^[ -~]*$/, say("must be ASCII", "只能含 ASCII 字符")));
const decimal = z
  .string()
  .trim()
  .regex(demanding(/^\d{1,15}(\.\d{1,8})?$/, say('must be a decimal, such as "10.50"', '应为十进制数，如 "10.50"')));
const name = z.string().trim().toLowerCase();
const milliseconds = z.int().min(1).max(3_600_000);

const security = z.strictObject({
  business: name.optional().describe("A business name from `gatecert list`. By default, the protocol's first."),
  id: text(12).describe("SecurityID"),
  price: decimal.optional().describe("Orders are placed within twelve ticks of it. Needed without dailyFiles."),
  tick: decimal.optional(),
  lot: decimal.optional().describe("The smallest quantity that may be ordered."),
  lowerLimit: decimal.optional().describe("The day's lowest price. It goes with upperLimit."),
  upperLimit: decimal.optional().describe("The day's highest price."),
  multiplier: z.int().min(1).optional().describe("Amount is price x quantity x this, where no formula is stated."),
  cancellable: z.boolean().optional().describe("For a business in which only some securities are."),
  terms: z.record(z.string(), z.unknown()).optional().describe("Further fields of every order for it."),
});

export const dailyFilesSchema = z.strictObject({
  path: z
    .string()
    .trim()
    .min(1)
    .describe("A file or a folder, from the profile's folder. {YYYYMMDD} and {MMDD} are filled in."),
  date: z
    .string()
    .trim()
    .regex(
      demanding(
        /^\d{4}-?(0[1-9]|1[0-2])-?(0[1-9]|[12]\d|3[01])$/,
        say('must be a date, such as "20260105"', '应为日期，如 "20260105"'),
      ),
    )
    .optional()
    .describe("The trading day. By default, today in China."),
});

const capabilities = z.strictObject({
  businesses: z.array(name).min(1).optional().describe("The businesses in scope."),
  crossingOrdersFill: z.boolean().optional().describe("Our orders trade with one another, and with nobody else's."),
  marketOrders: z.boolean().optional(),
  margin: z.boolean().optional().describe("Credit orders from creditAccount are taken."),
  largeOrders: z.boolean().optional().describe("An order worth just over 1,000,000,000 is taken."),
  nextTradingDay: z.boolean().optional().describe("An OMS may be shown a later trading day."),
  subscriptions: z.array(text(8)).max(100).optional().describe("The PBUs that the gateway subscribes to."),
  feeds: z.array(name).min(1).optional().describe("Market data: the feeds in scope."),
  resend: z.boolean().optional().describe("Market data: false if there is no resend session."),
  slowReaderBytes: z
    .int()
    .min(1)
    .max(2 ** 28)
    .optional()
    .describe("The backlog at which the gateway disconnects."),
});

const timing = z.strictObject({
  replyMs: milliseconds.optional().describe("For an answer."),
  toleranceMs: z.int().min(100).max(2000).optional().describe("Either side of a time that the document states."),
  startMs: milliseconds.optional().describe("For the system to listen or connect, once started."),
  reconnectMs: milliseconds.optional().describe("For an OMS to connect again."),
  idleMs: milliseconds.min(10_000).optional().describe("How long an idle OMS is watched."),
});

const volume = z.strictObject({
  orders: z.int().min(2).max(100_000).optional().describe("How many orders the volume case sends, or has an OMS send."),
  reports: z.int().min(1).max(500_000).optional().describe("How many reports one stream is taken to."),
  rate: z.int().min(1).max(1_000_000).optional().describe("The most orders a second."),
});

const caption = z.string().trim().max(CERTIFICATE_CHARACTERS).optional();
const certificate = z.strictObject({ firm: caption, system: caption, systemVersion: caption, tester: caption });

export const profileSchema = z.strictObject({
  $schema: z.string().optional(),
  format: z.literal(1).optional(),
  protocol: name.optional(),
  edition: z.string().trim().optional().describe("An edition from `gatecert list --editions`."),
  senderCompId: text(32).optional(),
  targetCompId: text(32).optional(),
  password: z.string().max(32).optional().describe("Better kept in GATECERT_PASSWORD."),
  resendPort: z
    .int()
    .min(1)
    .max(65_535)
    .optional()
    .describe("Market data: the resend port, with --connect or --listen."),
  pbu: text(8).optional().describe("The business PBU of orders. By default, the logon PBU."),
  otherPbu: text(8).optional().describe("A second business PBU of the same member."),
  foreignPbu: text(8).optional().describe("A PBU of another member."),
  account: text(13).optional(),
  creditAccount: text(13).optional(),
  branch: text(8).optional(),
  dailyFiles: dailyFilesSchema.optional().describe("The exchange's files, from which securities are taken."),
  securities: z.array(security).max(100_000).optional(),
  capabilities: capabilities.optional(),
  timing: timing.optional(),
  volume: volume.optional(),
  certificate: certificate.optional().describe("Who and what the report is signed for."),
});

/** For editors. Comments and trailing commas are allowed by two keywords of VS Code's. */
export function profileJsonSchema(): object {
  const schema = z.toJSONSchema(profileSchema, { io: "input", target: "draft-7" });
  return { title: "gatecert profile", allowComments: true, allowTrailingCommas: true, ...schema };
}

export type SecurityEntry = z.infer<typeof security>;

export type ProfileFile = z.infer<typeof profileSchema> & {
  /** From the daily files. They take the place of the protocol's samples, and like those are not vouched for. */
  readonly samples?: readonly SecurityEntry[];
};
