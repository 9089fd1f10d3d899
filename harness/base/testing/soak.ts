/** `npm run test:soak` runs every test at a depth that CI's ten minutes have no room for. */
export const SOAK = Boolean(process.env.SOAK);

/** The whole list in a soak, and otherwise its first few. */
export const first = (count, list) => (SOAK ? list : list.slice(0, count));
