export function brokenLinks({ stdout }: { stdout: string }): string[] {
  return Array.from(stdout.matchAll(/^BROKEN (\w+)/gm), ([, link]) => link);
}

/** The command that is printed for the first broken link. */
export function mendOf({ stdout }: { stdout: string }): string | undefined {
  return /^BROKEN .*\n +run: +(.*)$/m.exec(stdout)?.[1];
}
