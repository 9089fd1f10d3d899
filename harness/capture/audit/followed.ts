/** One recorded connection: held until its opening says where it belongs, and then passed on to be judged. */
import { say, type Wording } from "../../base/wording.ts";
import { recognise, eitherName } from "../../protocols/recognise.ts";
import type { WireProtocol } from "../../protocols/wire-protocol.ts";
import type { Recorded } from "../events.ts";
import type { Recording } from "../recording.ts";
import { whereabouts } from "../views.ts";
import type { AuditScope, AuditScopes, Terms } from "./scopes.ts";
import { SIDES, type Placed } from "./entries.ts";
import type { Excerpts } from "./excerpts.ts";
import { Numbering } from "./numbering.ts";
import { Opening } from "./opening.ts";
import type { Remarks } from "./remarks.ts";

export type Opened = Extract<Recorded, { event: "open" }>;

/** What all the connections of an audit share. */
export interface AuditContext {
  readonly recording: Pick<Recording, "format" | "unit" | "blind" | "files">;
  readonly terms: Terms;
  /** Every protocol that a connection might be in. */
  readonly wires: readonly WireProtocol[];
  readonly scopes: AuditScopes;
  readonly excerpts: Excerpts;
  readonly remarks: Remarks;
  /** How many frames of each side were judged, and how many of those had their own length and checksum. */
  readonly frames: Record<Placed["from"], { judged: number; intact: number }>;
  /** The bytes in all openings. */
  held: number;
}

const SESSION_ONLY = new Set(["logon", "logout", "heartbeat", "platformState"]);

function mayBeBusiness(entry: Placed): boolean {
  return entry.event === "frame" ? !SESSION_ONLY.has(entry.frame.message.kind) : entry.event === "hole";
}

export class Followed {
  readonly numbering: Numbering;
  /** The sides that may still be inside a frame that began before the recording did. */
  readonly adrift: Set<Placed["from"] | undefined>;
  private opening: Opening | undefined;
  /** One; one for each side, if they are judged apart; or none, if it is left out. */
  private scopes: readonly AuditScope[] = [];
  private gateway = "";
  /** It may belong with another of its gateway's scopes. */
  private guessed = false;
  private readonly closed = new Set<Placed["from"]>();

  constructor(
    private readonly context: AuditContext,
    readonly opened: Opened,
  ) {
    const ordered = !context.recording.blind.includes("connections");
    this.opening = new Opening(ordered, opened.started, opened.followsUnanswered ?? false);
    this.adrift = new Set(opened.started ? [] : SIDES);
    this.numbering = new Numbering(context.recording, opened.started);
  }

  /** Nothing more can come. */
  get over(): boolean {
    return this.closed.size === SIDES.length;
  }

  get leftOut(): boolean {
    return !this.opening && this.scopes.length === 0;
  }

  add(entry: Placed): void {
    const { opening } = this;
    if (!opening) return this.pass(entry);
    this.context.held -= opening.size;
    opening.add(entry);
    this.context.held += opening.size;
    if (opening.enough || entry.event === "close") this.settle();
  }

  /** Goes by what the opening has shown so far. */
  settle(): void {
    const { opening, context } = this;
    if (!opening) return;
    this.opening = undefined;
    context.held -= opening.size;
    // A transcript is of one gateway on one day, in the protocol of its head, whatever its peers claim.
    if (context.recording.format === "transcript") this.scopes = [context.scopes.at("", "")];
    else if (this.isOurs(opening)) this.assign(opening);
    for (const entry of opening.entries) this.pass(entry);
  }

  private isOurs({ bytes }: Opening): boolean {
    const { wires, terms } = this.context;
    const fit = recognise(bytes, wires);
    if (fit.length === 0 || fit.some(({ name }) => name === terms.protocol.name)) return true;
    const gateway = this.opened.addresses?.[1];
    const { en, zh } = eitherName(fit);
    const { name } = terms.protocol;
    this.remark(
      "left-out",
      say(
        `a connection${gateway ? ` to ${gateway}` : ""} is in ${en}, not ${name}`,
        `${gateway ? `到 ${gateway} 的` : "有的"}连接使用 ${zh}，而不是 ${name}`,
      ),
    );
    return false;
  }

  private assign(opening: Opening): void {
    const { scopes, terms, recording } = this.context;
    const { oneWay, started, addresses } = this.opened;
    const apart = oneWay || !opening.interleaved;
    if (!started)
      this.remark("partly-judged", say("a session's start is not in the recording", "记录中没有会话的开头"));
    if (oneWay)
      this.remark("partly-judged", say("only one direction of a connection was recorded", "连接只记录了一个方向"));
    else if (apart)
      this.remark(
        "partly-judged",
        say(
          "the two directions are not interleaved, so each is judged alone",
          "两个方向的消息没有按先后交错，因此分别判定",
        ),
      );

    this.gateway = addresses?.[1] ?? "";
    // Where there are no PBUs, gateways without an address differ only in their CompID.
    const owner = opening.pbu || (addresses ? "" : (opening.gatewayId ?? ""));
    this.scopes = (apart ? SIDES : [undefined]).map((alone) => scopes.at(this.gateway, owner, alone));
    this.guessed = apart || !started || (terms.protocol.streams.byPbu ? !opening.announced : !addresses && !owner);
    for (const scope of this.scopes) {
      if (opening.day) scope.judge.tradingDay(opening.day);
      // A capture that lacks a connection's close may lack its last frames too.
      scope.stale ||= this.guessed || (recording.format === "capture" && scope.unclosed > 0);
      scope.unclosed++;
    }
  }

  private pass(entry: Placed): void {
    const { scopes, excerpts, frames, recording } = this.context;
    if (entry.event === "close") this.close(entry);
    if (this.scopes.length === 0) return;
    for (const scope of this.scopes) {
      if (entry.event !== "hole") scope.watch(entry);
      // Either side's next step may rest on what is missing. After garbage, that is all up to the next frame.
      if (entry.event === "hole" || entry.event === "garbage") scope.hole(entry, SIDES);
      // So may a Logon, and then the session that follows is another.
      if (entry.event === "hole" && recording.blind.includes("connections")) {
        scope.watch({ ...entry, event: "close", how: "reset" });
      }
    }
    if (this.guessed && mayBeBusiness(entry)) scopes.unsettle(this.gateway, this.scopes);
    if (entry.event === "frame" || entry.event === "garbage") frames[entry.from].judged++;
    excerpts.add(entry);
  }

  private close({ from, how }: Extract<Placed, { event: "close" }>): void {
    if (this.over) return;
    for (const side of how === "reset" ? SIDES : [from]) this.closed.add(side);
    if (this.over) for (const scope of this.scopes) scope.unclosed--;
  }

  private remark(kind: "left-out" | "partly-judged", text: Wording): void {
    const { recording, remarks } = this.context;
    remarks.add(kind, text, () => whereabouts(recording, this.opened));
  }
}
