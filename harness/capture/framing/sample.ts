/** The first traffic of a recording, kept until it shows the protocol. */
import { SetupError } from "../../base/errors.ts";
import { say } from "../../base/wording.ts";
import { eitherOf, recognise } from "../../protocols/recognise.ts";
import type { WireProtocol } from "../../protocols/wire-protocol.ts";
import { BoundaryFinder } from "./boundary.ts";
import { limits } from "../limits.ts";
import { streamOf, type Flow, type Piece, type StreamKey } from "../pieces.ts";

/** What a piece counts for, besides its bytes. */
const OVERHEAD = 16;
/** Of a log, how many frames are read. */
const LOGGED = 400;

export class Sample {
  readonly pieces: Piece[] = [];
  private size = 0;
  private judgedAt = 0;

  constructor(private readonly wires: readonly WireProtocol[]) {}

  add(piece: Piece): void {
    // A copy, so that a few frames amid other traffic do not keep the whole file alive.
    this.pieces.push("bytes" in piece ? { ...piece, bytes: Buffer.from(piece.bytes) } : piece);
    this.size += OVERHEAD + ("bytes" in piece ? piece.bytes.length : 0);
  }

  /** The protocols that fit. Undefined while more traffic may narrow them down. */
  candidates(name: string, final: boolean): WireProtocol[] | undefined {
    const last = final || this.size >= limits.sample;
    if (!last && this.size <= 1.25 * this.judgedAt) return undefined;
    this.judgedAt = this.size;

    const runs = this.runsByGateway();
    const each = [...runs].map(([gateway, own]) => ({ gateway, fit: recognise(own, this.wires) }));
    const known = each.filter(({ gateway, fit }) => gateway && fit.length > 0);
    if (!this.wires.some((wire) => known.every(({ fit }) => fit.includes(wire)))) {
      const listed = known.slice(0, 8);
      const en = listed.map(({ gateway, fit }) => `${eitherOf(fit)} at ${gateway}`).join("; ");
      const zh = listed
        .map(({ gateway, fit }) => `${gateway} 是 ${fit.map((wire) => wire.name).join(" 或 ")}`)
        .join("；");
      throw new SetupError(
        say(
          `${name} holds more than one protocol: ${en}. Choose a gateway with --port.`,
          `${name} 含有多种协议：${zh}。请用 --port 指定一个网关。`,
        ),
      );
    }
    const fit = each.length === 1 ? each[0]!.fit : recognise([...runs.values()].flat(), this.wires);
    return last || fit.length === 1 ? fit : undefined;
  }

  /** Unbroken runs of bytes, each from its first frame on. */
  private runsByGateway(): Map<string, Buffer[]> {
    const runs: { readonly flow: Flow | undefined; readonly chunks: Buffer[] }[] = [];
    const unbroken = new Map<StreamKey, Buffer[]>();
    for (const piece of this.pieces) {
      const { flow } = piece;
      if (piece.kind === "logged" && runs.length < LOGGED) runs.push({ flow, chunks: [piece.bytes] });
      const stream = streamOf(piece);
      if (piece.kind !== "bytes") {
        unbroken.delete(stream);
        continue;
      }
      const chunks = unbroken.get(stream) ?? [];
      if (chunks.length === 0) runs.push({ flow, chunks });
      chunks.push(piece.bytes);
      unbroken.set(stream, chunks);
    }
    const byGateway = new Map<string, Buffer[]>();
    for (const { flow, chunks } of runs) {
      const ends = flow?.conversation.flows ?? [];
      const gateway = ends.find(({ role }) => role === "gateway") ?? { address: ends.map(({ address }) => address) };
      const key = [gateway.address].flat().filter(Boolean).join(" and ");
      if (!byGateway.has(key)) byGateway.set(key, []);
      byGateway.get(key)!.push(this.fromFirstFrame(Buffer.concat(chunks)));
    }
    return byGateway;
  }

  private fromFirstFrame(bytes: Buffer): Buffer {
    const finders = this.wires.map(({ codec }) => new BoundaryFinder(codec, bytes));
    if (finders.some((finder) => finder.opensWithFrame())) return bytes;
    return bytes.subarray(Math.min(...finders.map((finder) => finder.next(0, true).offset)));
  }
}
