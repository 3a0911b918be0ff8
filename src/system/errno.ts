/** The system's name for a failure, such as ENOENT; empty for anything else. */
export function errnoOf(error: unknown): string {
  return error instanceof Error ? ((error as NodeJS.ErrnoException).code ?? "") : "";
}

/**
 * In our own words, so that the command and the native program give the same cause. The native runtime knows some codes
 * only by number.
 */
export function describeErrno(code: string): string {
  switch (code) {
    case "ENOENT":
      return "no such file or folder";
    case "EACCES":
    case "EPERM":
      return "permission denied";
    case "EISDIR":
      return "is a folder";
    case "ENOTDIR":
    case "EEXIST":
      return "a file stands where a folder should be";
    case "ENOSPC":
      return "no space left on the disk";
    case "EDQUOT":
    case "E122":
      return "the disk quota is used up";
    case "EFBIG":
      return "over the limit on file size";
    case "EROFS":
    case "E30":
      return "the file system is read-only";
    case "EPIPE":
      return "the pipe was closed";
    case "ENXIO":
    case "E6":
      return "is a pipe, socket or device with nothing at the other end";
    case "ELOOP":
    case "E40":
      return "too many levels of symbolic links";
    case "ENAMETOOLONG":
    case "E36":
      return "the name is too long";
    case "ESPIPE":
      return "its file system cannot read from the middle of a file";
    case "EMFILE":
    case "ENFILE":
      return "too many files are open";
    case "EIO":
    case "E5":
      return "input/output error";
    default:
      return `system error ${code}`;
  }
}
