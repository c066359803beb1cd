/** The marks that the databases and their translations put around a name. */
const QUOTED = /["`'»«„“「]\s*([^"`'»«„“”「」]+?)\s*["`'»«“”」]/g;

/** The names in a server's message, whatever its language. An apostrophe counts only where no other mark is used. */
export function quotedNames(message: string): string[] {
  const text = /["`»«„“「]/.test(message) ? message.replaceAll("'", ' ') : message;
  return [...text.matchAll(QUOTED)].map(([, name = '']) => name);
}
