/** A place is one number, even among several files: the file's index, and a packet, line or byte within it. */
const FILE_SPAN = 2 ** 40;

export function placeIn(file: number, number: number): number {
  return file * FILE_SPAN + number;
}

/** `files` is empty for a recording of one file, whose name need not be repeated. */
export function locate(files: readonly string[], place: number): { file: string | undefined; number: number } {
  return { file: files[Math.floor(place / FILE_SPAN)], number: place % FILE_SPAN };
}
