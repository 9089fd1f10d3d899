/** For a pure function of things that never change, which is mostly called several times in a row with the same. */
export function rememberingLast<A, B, R>(compute: (first: A, second: B) => R): (first: A, second: B) => R {
  let last: { readonly first: A; readonly second: B; readonly result: R } | undefined;
  return (first, second) => {
    if (!last || last.first !== first || last.second !== second)
      last = { first, second, result: compute(first, second) };
    return last.result;
  };
}
