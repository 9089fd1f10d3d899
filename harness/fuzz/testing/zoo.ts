/** Codecs with one fault each, and with several. A fault wraps our own codec from outside, and names the case that must catch it. */
import { byteSum } from "../../wire/codec.ts";
import { formatDecimal } from "../../wire/decimal.ts";
import { isScalar } from "../../wire/schema.ts";
import { entryLayout } from "../vectors/json.ts";

const bytesOf = (hex) => Buffer.from(hex, "hex");
const schemaOf = (codec, name) => codec.schemas.find((schema) => schema.name === name);

function mapValues(layout, fields, change) {
  const changed = (field, value) =>
    isScalar(field) || field.kind === "data"
      ? change(value, field)
      : field.kind === "record"
        ? mapValues(field.layout, value, change)
        : value.map((entry) => mapValues(entryLayout(field, entry), entry, change));
  return Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, changed(layout[name], value)]));
}

function withValues(codec, whole, applies, change) {
  const each = (value, field) => (applies(field) ? change(value, field) : value);
  const { layout } = schemaOf(codec, whole.message);
  return {
    ...whole,
    header: mapValues(codec.header, whole.header, each),
    fields: mapValues(layout, whole.fields, each),
  };
}

const on = (op, faulty) => (request, right, codec) =>
  request.op === op ? faulty(request, right, codec) : right(request);

const readsValue = (applies, change) =>
  on("decode", (request, right, codec) => {
    const answer = right(request);
    return answer.message ? withValues(codec, answer, applies, change) : answer;
  });
const writesValue = (applies, change) =>
  on("encode", (request, right, codec) => right(withValues(codec, request, applies, change)));

const writesFrame = (change) =>
  on("encode", (request, right, codec) => {
    const answer = right(request);
    return answer.frame ? { frame: change(bytesOf(answer.frame), codec).toString("hex") } : answer;
  });
/** `mend` turns the frame that the faulty decoder expects into a right one. */
const readsFrame = (mend) =>
  on("decode", (request, right, codec) =>
    right({ ...request, frame: mend(bytesOf(request.frame), codec).toString("hex") }),
  );

/** A decoder that overlooks one kind of finding. */
const overlooks = (matches) =>
  on("decode", (request, right, codec) => {
    const { schema, findings } = codec.decode(bytesOf(request.frame));
    return schema && findings.some(matches) ? { message: schema.name, header: {}, fields: {} } : right(request);
  });

function sealed(frame, codec) {
  codec.reseal(frame);
  return frame;
}

const without = (frame, start, end) => Buffer.concat([frame.subarray(0, start), frame.subarray(end)]);
const fromText = (text) => Buffer.from(text, "latin1");
const kind = (wanted) => (field) => field.kind === wanted;

function swapIntegers(frame, spans) {
  for (const { field, offset, length } of spans)
    if ("signed" in field) frame.subarray(offset, offset + length).reverse();
  return frame;
}

function stepFrame(body, length = body.length) {
  const summed = fromText(`8=FIXT.1.1\x019=${length}\x01${body}`);
  return Buffer.concat([summed, fromText(`10=${String(byteSum(summed, 0, summed.length)).padStart(3, "0")}\x01`)]);
}
const stepBody = (frame) => frame.toString("latin1", frame.indexOf("\x0135=") + 1, frame.length - 7);

/** ExecRptInfo as a library has it that puts the partitions inside each PBU. */
function nestedInfo(codec) {
  const schema = schemaOf(codec, "ExecRptInfo");
  const { PlatformID, Pbus, Sets } = schema.layout;
  return { ...schema, layout: { PlatformID, Pbus: { ...Pbus, layout: { ...Pbus.layout, Sets } } } };
}

const writesNested = on("encode", (request, right, codec) => {
  const answer = right(request);
  if (request.message !== "ExecRptInfo" || !answer.frame) return answer;
  const { header, fields } = codec.decode(bytesOf(answer.frame));
  if (fields.Pbus.length * fields.Sets.length > 5000) return answer;
  const Pbus = fields.Pbus.map((entry) => ({ ...entry, Sets: fields.Sets }));
  return { frame: codec.encode({ schema: nestedInfo(codec), header, fields: { ...fields, Pbus } }).toString("hex") };
});

const readsNested = on("decode", (request, right) => {
  const frame = bytesOf(request.frame);
  if (frame.readUInt32BE(0) !== 208) return right(request);
  const [Pbus, Sets] = [[], []];
  try {
    for (let at = 20, left = frame.readUInt16BE(18); left > 0; left--) {
      Pbus.push({ Pbu: frame.toString("latin1", at, at + 8) });
      const count = frame.readUInt16BE(at + 8);
      at += 10;
      for (let set = 0; set < count; set++, at += 4) Sets.push({ SetID: String(frame.readUInt32BE(at)) });
    }
  } catch {
    return { error: "too short" };
  }
  return {
    message: "ExecRptInfo",
    header: { MsgSeqNum: String(frame.readBigUInt64BE(4)) },
    fields: { PlatformID: "0", Pbus, Sets },
  };
});

const readsShortHeader = readsFrame((frame, codec) =>
  sealed(Buffer.concat([frame.subarray(0, 4), Buffer.alloc(4), frame.subarray(4)]), codec),
);

/** Each count and each BizID must be turned round before what follows it can be found. */
const readsLittleEndian = readsFrame((frame, codec) => {
  let spans = codec.spans(frame);
  for (let index = 0; index < spans.length; index++) {
    swapIntegers(frame, [spans[index]]);
    if (/^(Msg|NoGroups|BizID)/.test(spans[index].path)) spans = codec.spans(frame);
  }
  return frame;
});

const takesFixedSize = on("decode", (request, right, codec) =>
  codec.decode(bytesOf(request.frame)).findings.some(({ code }) => code === "extension")
    ? { error: "wrong checksum" }
    : right(request),
);

const splitsByType = on("split", (request, right, codec) => {
  const answer = right(request);
  const extension = (hex) => codec.decode(bytesOf(hex)).findings.find(({ code }) => code === "extension");
  return {
    ...answer,
    frames: answer.frames.map((hex) => (extension(hex) ? hex.slice(0, 2 * (extension(hex).offset + 4)) : hex)),
  };
});

const throughFloat = (text, { places }) => formatDecimal(BigInt(Math.trunc(Number(text) * 10 ** places)), places);
const sixteenBits = (text) => String(Number(text) & 0xffff);

/** Puts bytes into the body of one message, before a field, or takes them away there. */
function resized(frame, codec, message, before, excess) {
  if (frame.readUInt32BE(0) !== Number(schemaOf(codec, message).msgType)) return frame;
  const { offset } = codec.spans(frame).find(({ path }) => path === before);
  const parts = [
    frame.subarray(0, offset),
    Buffer.alloc(Math.max(excess, 0), " "),
    frame.subarray(offset + Math.max(-excess, 0)),
  ];
  const changed = Buffer.concat(parts);
  return withOwnLength(changed, codec);
}

function withOwnLength(frame, codec) {
  frame.writeUInt32BE(frame.length - 20, 12);
  return sealed(frame, codec);
}

/** A decoder whose ExecutionReport has ten bytes more after ClOrdID. */
const readsExtraField = on("decode", (request, right, codec) => {
  const frame = bytesOf(request.frame);
  const answer = right(request);
  if (answer.message !== "ExecutionReport") return answer;
  return right({ ...request, frame: resized(frame, codec, "ExecutionReport", "SecurityID", -10).toString("hex") });
});

function withChecksum(sum) {
  return writesFrame((frame) => {
    frame.writeInt32BE(sum(byteSum(frame, 0, frame.length - 4), frame), frame.length - 4);
    return frame;
  });
}

const writesWholeLength = writesFrame((frame, codec) => {
  frame.writeUInt32BE(frame.length, 12);
  return sealed(frame, codec);
});

/** CancelReject with BranchID before OrigClOrdID, which is two bytes wider. */
const writesOutOfOrder = writesFrame((frame, codec) => {
  if (codec.decode(frame).schema.name !== "CancelReject") return frame;
  const { offset } = codec.spans(frame).find(({ path }) => path === "OrigClOrdID");
  const both = frame.subarray(offset, offset + 18);
  Buffer.concat([both.subarray(10), both.subarray(0, 10)]).copy(both);
  return frame;
});

const readsFields = (change) =>
  on("decode", (request, right) => {
    const answer = right(request);
    return answer.fields ? { ...answer, fields: change(answer.fields) } : answer;
  });
const swapsQuantities = readsFields((fields) =>
  fields.CxlQty ? { ...fields, CxlQty: fields.LeavesQty, LeavesQty: fields.CxlQty } : fields,
);

// prettier-ignore
export const zoo = [
  // The five that published SSE libraries have, in both directions.
  ["sse-auction", "writes a 12-byte header", "encode.valid", writesFrame((frame, codec) => sealed(without(frame, 4, 8), codec)), /header has 12 bytes/],
  ["sse-auction", "reads a 12-byte header", "decode.valid", readsShortHeader, /header has 12 bytes/],
  ["sse-auction", "writes little-endian", "encode.valid", writesFrame((frame, codec) => swapIntegers(frame, codec.spans(frame))), /little-endian/],
  ["sse-bond", "reads little-endian", "decode.valid", readsLittleEndian, /little-endian/],
  ["sse-auction", "writes prices through a float", "encode.valid", writesValue((field) => field.digits === 13, throughFloat), /float/],
  ["sse-bond", "reads amounts through a float", "decode.valid", readsValue(kind("decimal"), (text, { places }) => Number(text).toFixed(places)), /float/],
  ["sse-auction", "ignores MsgBodyLen when it decodes", "extension.fields", takesFixedSize, /ignore the header's length/],
  ["sse-bond", "ignores MsgBodyLen when it splits", "split.cuts", splitsByType, /ignore the header's length/],
  ["sse-auction", "writes partitions inside each PBU", "encode.valid", writesNested, /nests Sets inside/],
  ["sse-auction", "reads partitions inside each PBU", "decode.valid", readsNested, /nests Sets inside/],

  ["sse-auction", "reads 64 bits as signed", "decode.valid", readsValue(kind("long"), (text) => String(BigInt.asIntN(64, BigInt(text)))), /Signed and unsigned/],
  ["sse-bond", "keeps an index in 32 bits", "decode.valid", readsValue((field) => field.kind === "long" && !field.format, (text) => String(BigInt.asUintN(32, BigInt(text)))), /32 bits/],
  ["sse-bond", "keeps a reject code in 16 bits", "decode.valid", readsValue((field) => field.names?.[11270], sixteenBits), /16 bits/],
  ["sse-auction", "scales prices by 10000", "decode.valid", readsValue((field) => field.digits === 13, (text) => formatDecimal(BigInt(text.replace(".", "")), 4)), /factor of 10$/],
  ["sse-auction", "loses the sign of an amount", "decode.valid", readsValue((field) => field.digits === 18, (text) => text.replace("-", "")), /sign was lost/],
  ["sse-auction", "trims text on the left", "decode.valid", readsValue(kind("text"), (text) => text.trim()), /on the right/],
  ["sse-bond", "keeps the last byte of text for a NUL", "decode.valid", readsValue((field) => field.width > 2, (text, { width }) => text.slice(0, width - 1)), /cut short/],
  ["sse-bond", "answers with JSON numbers", "decode.valid", readsValue(kind("integer"), Number), /JSON string/],
  ["sse-auction", "pads with NUL", "encode.valid", writesValue(kind("text"), (text, { width }) => text.padEnd(width, "\0")), /zero-filled/],
  ["sse-auction", "leaves the header out of the checksum", "encode.valid", withChecksum((_sum, frame) => byteSum(frame, 16, frame.length - 4)), /leaves out the header/],
  ["sse-auction", "holds at most 255 entries", "decode.valid", on("decode", (request, right) => (right(request).fields?.Sets?.length > 255 ? { error: "too many" } : right(request)))],
  ["sse-auction", "cuts text that is too long", "encode.unfit", writesValue(kind("text"), (text, { width }) => text.slice(0, width)), /not cut/],
  ["sse-bond", "wraps a number that is too large", "encode.unfit", writesValue((field) => field.bytes === 2, sixteenBits)],
  ["sse-bond", "drops a place too many", "encode.unfit", writesValue(kind("decimal"), (text, { places }) => text.slice(0, text.indexOf(".") + places + 1))],
  ["sse-auction", "never checks the checksum", "refuse.checksum", readsFrame(sealed), /check the whole checksum/],
  ["sse-bond", "checks one byte of the checksum", "refuse.checksum", readsFrame((frame) => frame.fill(0, frame.length - 4, frame.length - 1))],
  ["sse-auction", "believes the buffer and not the length", "refuse.length", readsFrame(withOwnLength)],
  ["sse-auction", "reads past a short body", "refuse.short-body", overlooks(({ value }) => value.en.startsWith("cut short at"))],
  ["sse-bond", "believes any count", "refuse.count", overlooks(({ field }) => field?.startsWith("NoGroups"))],
  ["sse-auction", "refuses an unknown type", "extension.types", on("decode", (request, right) => (right(request).ignored ? { error: "unknown type" } : right(request)))],
  ["sse-auction", "takes each chunk for whole frames", "split.cuts", on("split", ({ chunks }, right) => ({ frames: chunks.flatMap((chunk) => right({ op: "split", chunks: [chunk] }).frames) }))],
  ["sse-bond", "waits for four gigabytes", "split.length", on("split", (request, right) => ({ frames: right(request).frames }))],
  ["sse-auction", "crashes on a byte outside ASCII", "survive.damage", readsValue(kind("text"), (text) => (/[\x80-\xff]/.test(text) ? decodeURIComponent("%") : text))],
  ["sse-bond", "writes an extra field", "encode.valid", writesFrame((frame, codec) => resized(frame, codec, "ExecutionReport", "SecurityID", 10)), /10 bytes too long, first differing after ClOrdID/],
  ["sse-bond", "reads an extra field", "decode.valid", readsExtraField, /10 bytes too long, first differing after ClOrdID/],
  ["sse-bond", "leaves a field out", "encode.valid", writesFrame((frame, codec) => resized(frame, codec, "NewOrderSingle", "Account", -13)), /13 bytes too short, first differing after SecurityID/],
  ["sse-bond", "writes a checksum of 0", "encode.valid", withChecksum(() => 0), /constant: always 0/],
  ["sse-bond", "sign-extends the checksum", "encode.valid", withChecksum((sum) => (sum << 24) >> 24), /sign-extended/],
  ["sse-bond", "writes the frame's length in MsgBodyLen", "encode.valid", writesWholeLength, /MsgBodyLen counts the header and the checksum/],
  ["sse-bond", "writes two fields out of order", "encode.valid", writesOutOfOrder, /BranchID and OrigClOrdID have changed places/],
  ["sse-bond", "swaps two quantities", "decode.valid", swapsQuantities, /CxlQty and LeavesQty have changed places/],
  ["sse-bond", "reads a partition one too high", "decode.valid", readsFields((fields) => (fields.SetID ? { ...fields, SetID: String(BigInt(fields.SetID) + 1n) } : fields)), /too high by 1/],

  ["sse-bond-step", "splits a field at every equals sign", "decode.valid", readsValue(kind("text"), (text) => text.split("=")[0]), /cut at "="/],
  ["sse-bond-step", "drops the zeros that end a decimal", "encode.valid", writesFrame((frame) => stepFrame(stepBody(frame).replace(/(44=\d+\.\d+?)0+(?=\D)/, "$1")))],
  ["sse-bond-step", "writes CheckSum without its zeros", "encode.valid", writesFrame((frame) => fromText(frame.toString("latin1").replace(/10=0(\d\d.)$/s, "10=$1"))), /zeros in front/],
  ["sse-bond-step", "wants tags in the table's order", "decode.reordered", on("decode", (request, right) => (right({ op: "encode", ...right(request) }).frame === request.frame ? right(request) : { error: "out of order" }))],
  ["sse-bond-step", "lets SOH into text", "encode.unfit", writesValue(kind("text"), (text) => text.replace("\x01", "?"))],
  ["sse-bond-step", "overlooks a missing tag", "refuse.missing-tag", overlooks(({ value }) => value.en === "missing")],
  ["sse-bond-step", "overlooks a wrong NoPartyIDs", "refuse.count", overlooks(({ field }) => field === "NoPartyIDs")],
  ["sse-options", "refuses a later tag", "extension.fields", on("decode", (request, right) => (bytesOf(request.frame).includes("\x019999=") ? { error: "unknown tag" } : right(request)))],
  ["szse-md-step", "counts BodyLength in characters", "encode.valid", writesFrame((frame) => (frame.includes("\x0135=5\x01") ? stepFrame(stepBody(frame), fromText(stepBody(frame)).toString().length) : frame)), /characters/],
  ["szse-md-step", "reads a nullable integer one too high", "decode.valid", readsValue((field) => field.optional && field.tag === 1182, (text) => String(BigInt(text) + 1n))],
  ["szse-md-binary", "reads UTF-8 as Latin-1", "decode.valid", readsValue(kind("text"), (text) => Buffer.from(text).toString("latin1")), /Latin-1/],
  ["szse-md-binary", "measures text in characters", "encode.unfit", writesValue(kind("text"), (text, { width }) => (text.length <= width && Buffer.byteLength(text) > width ? text.slice(1) : text))],
].map(([protocol, name, caughtBy, fault, hint]) => ({ protocol, name, caughtBy: `codec.${caughtBy}`, fault, hint }));

/** Each fault wraps those before it. */
export function withFaults(...names) {
  const faults = names.map((name) => zoo.find((each) => each.name === name));
  const fault = (request, right, codec) =>
    faults.reduce((inner, each) => (asked) => each.fault(asked, inner, codec), right)(request);
  return { names: names.join(", and "), fault, hints: faults.map(({ hint }) => hint) };
}

// prettier-ignore
export const severalFaults = [
  ["sse-bond", "trims text on the left", "reads an extra field"],
  ["sse-bond", "writes two fields out of order", "writes an extra field", "writes a checksum of 0"],
  ["sse-bond", "writes prices through a float", "writes little-endian"],
  ["sse-bond", "scales prices by 10000", "reads little-endian"],
  ["sse-bond", "pads with NUL", "writes the frame's length in MsgBodyLen", "sign-extends the checksum"],
  ["sse-bond", "swaps two quantities", "reads 64 bits as signed", "never checks the checksum"],
  ["sse-auction", "cuts text that is too long", "leaves a field out", "reads a partition one too high"],
  ["sse-bond-step", "splits a field at every equals sign", "writes prices through a float", "writes CheckSum without its zeros"],
].map(([protocol, ...names]) => ({ protocol, ...withFaults(...names) }));
