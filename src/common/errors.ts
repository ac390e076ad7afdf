export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

const FILE_FAULTS = new Map([
  ["ENOENT", "there is no such file or folder"],
  ["ENOTDIR", "a file stands where a folder is needed"],
  ["EEXIST", "it is a file, not a folder"],
  ["EISDIR", "it is a folder"],
  ["EACCES", "permission is denied"],
  ["EROFS", "the disk is read-only"],
  ["ENOSPC", "the disk is full"],
]);

/** Why the system would not read or write a file, without its code, its call and the path once more. */
export const fileFaultOf = (error: unknown): string =>
  FILE_FAULTS.get(error instanceof Error && "code" in error ? String(error.code) : "") ?? messageOf(error);
