/** The package has types, but its `exports` do not lead to them. */
declare module "binary-parser" {
  export const Parser: typeof import("../node_modules/binary-parser/dist/binary_parser.js").Parser;
}
