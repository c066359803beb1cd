/** Prints a title with its lines indented, unless there are none. */
export function section(title: string, lines: readonly string[]): void {
  if (lines.length > 0) process.stdout.write(`${title}\n${lines.join('\n').replace(/^/gm, '  ')}\n\n`);
}
