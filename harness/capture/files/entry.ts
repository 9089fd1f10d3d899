/** A file in an archive. Its content must be read before the next entry is asked for. */
export interface Entry {
  readonly name: string;
  readonly content: AsyncIterable<Buffer>;
}
