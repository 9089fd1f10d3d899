/** A codec on the bench: its protocol, what it declares, and whether its refusals mean anything. */
import fc from "fast-check";
import type { WireProtocol } from "../protocols/wire-protocol.ts";
import { Broken, Unasked, type Answer, type CodecAdapter, type Request } from "../sut/codec-adapter.ts";
import type { Schema } from "../wire/schema.ts";
import type { Outcome } from "./check/flaw.ts";
import { samples } from "./generate/messages.ts";
import { probeOf, type MessageProbe, type Probe } from "./generate/probe.ts";
import { scopeOf, type Direction, type Scope } from "./scope.ts";

export type Check<P extends Probe = Probe> = (tested: CodecUnderTest, probe: P) => Promise<Outcome>;

export class CodecUnderTest {
  readonly scope: Scope;
  /** While a failure shrinks, a hang is not waited out. */
  hasty = false;
  private readonly controls = new Map<string, Promise<boolean>>();

  constructor(
    readonly wire: WireProtocol,
    readonly adapter: CodecAdapter,
    readonly signal?: AbortSignal,
  ) {
    this.scope = scopeOf(wire, adapter.greeting);
  }

  /** Why nothing more can be tried. */
  get halted(): string | undefined {
    return this.signal?.aborted ? "The run was interrupted." : this.adapter.abandoned;
  }

  decode(frame: Buffer): Promise<Answer> {
    return this.call({ op: "decode", frame: frame.toString("hex") });
  }

  encode({ schema, header, fields }: MessageProbe): Promise<Answer> {
    return this.call({ op: "encode", message: schema.name, header, fields });
  }

  split({ frame, cuts = [] }: Probe): Promise<Answer> {
    const chunks = [0, ...cuts].map((start, index) => frame.toString("hex", start, cuts[index]));
    return this.call({ op: "split", chunks: chunks.filter((chunk) => chunk !== "") });
  }

  /** Whether it takes a valid message of this kind. A codec that refuses everything proves nothing by refusing. */
  takes(op: Direction | "split", schema: Schema = this.scope.decode[0]!): Promise<boolean> {
    const key = `${op} ${schema.name}`;
    if (!this.controls.has(key)) {
      const [sample] = fc.sample(samples(this.wire, schema), { seed: 0, numRuns: 1 });
      const probe = probeOf(this.wire.codec, sample!, sample!.frame);
      const answer = op === "decode" ? this.decode(probe.frame) : this[op](probe);
      const failed = (error: unknown): never => {
        if (error instanceof Unasked) this.controls.delete(key);
        throw error instanceof Broken ? new Broken(`${error.message} (on a valid ${schema.name}, sent first)`) : error;
      };
      const member = { decode: "message", encode: "frame", split: "frames" }[op];
      this.controls.set(
        key,
        answer.then((said) => !refused(said) && Boolean(said[member]), failed),
      );
    }
    return this.controls.get(key)!;
  }

  /** Runs a check. A crash or a hang is a flaw like any other. */
  async try<P extends Probe>(check: Check<P>, probe: P): Promise<Outcome> {
    try {
      return await check(this, probe);
    } catch (error) {
      if (error instanceof Unasked) return "void";
      if (!(error instanceof Broken)) throw error;
      const expected = `an answer${probe.schema ? `, for ${probe.schema.name}` : ""}`;
      return {
        requirement: "codec.survive",
        level: "must",
        expected,
        received: error.message,
        field: probe.unfit ?? probe.finding?.field,
      };
    }
  }

  private call(request: Request): Promise<Answer> {
    return this.adapter.call(request, this.hasty);
  }
}

/** Serialisers often write every member, so a null or empty error is none. */
export function refused(answer: Answer): boolean {
  return Boolean(answer["error"]);
}
