/** A hundred seeds, dealt over a role's conforming variants and the editions that have them. */
import { variantsOf } from "../../harness/simulator/faults/conforming.ts";

const SEEDS = 100;
const EDITION_STRIDE = 3;

/** Each seed goes to the next variant, and each turn of a variant to another of its editions. */
export function seededVariants(protocols, role) {
  const all = protocols.flatMap((protocol) => variantsOf(protocol, role).map((one) => ({ ...one, protocol })));
  const peers = [...new Set(all.map(({ name }) => name))].map((name) => all.filter((one) => one.name === name));
  return Array.from({ length: SEEDS }, (_, at) => {
    const editions = peers[at % peers.length];
    const turn = Math.floor(at / peers.length);
    return { ...editions[((at % peers.length) + EDITION_STRIDE * turn) % editions.length], seed: at + 1 };
  });
}
