/** The problems that the doctor lists, without its notes. */
export function problemsIn({ stdout }: { stdout: string }): string[] {
  return Array.from(stdout.split("\nNotes:")[0].matchAll(/^- (.*?)\.?$/gm), ([, text]) => text);
}

export function commandsIn({ stdout }: { stdout: string }): string[] {
  return Array.from(
    (stdout.split(/(?:then run|\nRun):\n/)[1] ?? "").matchAll(/^ {2}(.*)$/gm),
    ([, command]) => command,
  );
}
