import { NdsThumbError } from "../errors.ts";
import { describeErrno, errnoOf } from "./errno.ts";
import { printable } from "./names.ts";

/** Any failure of ours or of the system's as the library's own error. A bug is thrown on as it is. */
export function asFailure(error: unknown): NdsThumbError {
  if (error instanceof NdsThumbError) return error;
  if (!(error instanceof Error && "syscall" in error)) throw error;
  return Object.assign(new NdsThumbError("io", describeErrno(errnoOf(error))), { cause: error });
}

/** The failure with the name of the file at fault before its cause. */
export function withFileName(file: string, error: unknown): NdsThumbError {
  const { code, message, cause } = asFailure(error);
  return Object.assign(new NdsThumbError(code, `${printable(file)}: ${message}`), { cause });
}

export function fileError(file: string, cause: string): NdsThumbError {
  return withFileName(file, new NdsThumbError("io", cause));
}

/** Runs `action`, and blames `file` if it fails. */
export function onFile<Result>(file: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw withFileName(file, error);
  }
}

/** The result, or else the failure. */
export function attempt<Result>(action: () => Result): Result | NdsThumbError {
  try {
    return action();
  } catch (error) {
    return asFailure(error);
  }
}

/** Repeats a read or write until the pipe is ready: whoever shares it may have made it non-blocking. */
export function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errnoOf(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** For looking at what may well not be there: null if the system or a parser refuses. */
export function orNull<Result>(action: () => Result): Result | null {
  const result = attempt(action);
  return result instanceof NdsThumbError ? null : result;
}
