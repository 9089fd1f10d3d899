function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(next[j]! + 1, row[j + 1]! + 1, row[j]! + (a[i] === b[j] ? 0 : 1)));
    }
    row = next;
  }
  return row[b.length]!;
}

/** The names that a misspelt name, or the start of one, was most likely meant to be. */
export function nearest(typed: string, names: readonly string[], count = 3): string[] {
  const wanted = typed.toLowerCase().slice(0, 100);
  const distance = (name: string): number =>
    name.includes(wanted)
      ? 0
      : Math.min(editDistance(wanted, name), editDistance(wanted, name.slice(0, wanted.length)));
  return names
    .map((name) => ({ name, distance: distance(name.toLowerCase()) }))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, count)
    .map(({ name }) => name);
}
