/** Whether a text shows five characters in a row of a secret: plain, or as hex, decimal bytes or base64. */
export function leaks(text, secret) {
  const parts = Array.from({ length: secret.length - 4 }, (_, at) => secret.slice(at, at + 5));
  const joined = text.replaceAll("\n", "");
  const digits = joined.replace(/0x|[\s,:-]/g, "").toLowerCase();
  const decoded = (joined.match(/[\w+/]{12,}/g) ?? []).flatMap((run) =>
    [0, 1, 2, 3].map((skip) => Buffer.from(run.slice(skip), "base64").toString("latin1")),
  );
  return parts.some((part) => {
    const bytes = Buffer.from(part);
    const plain = [text, ...decoded].some((each) => each.includes(part));
    return plain || digits.includes(bytes.toString("hex")) || text.includes(bytes.join(", "));
  });
}
