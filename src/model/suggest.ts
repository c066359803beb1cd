import { closest, distance } from 'fastest-levenshtein';

/** A sentence, with a leading space, that points from a wrong name to the right ones. */
export function suggest(given: string, known: readonly string[]): string {
  if (known.length === 0) return '';
  const best = known.find((name) => name.toLowerCase() === given.toLowerCase()) ?? closest(given, known);
  const near = distance(given.toLowerCase(), best.toLowerCase()) <= Math.max(2, given.length / 2);
  return near || known.length > 30 ? ` Did you mean ${best}?` : ` Choose from ${known.join(', ')}.`;
}
