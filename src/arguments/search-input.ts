import type { SearchText } from '../model/types.js';

/** Any text is a search, so what is past these is passed over and not refused. */
const MOST_TERMS = 32;
const LONGEST_TERM = 200;

/** A phrase in quotes, or anything up to the next space. A minus before either excludes it. */
const TERM = /(-*)(?:"([^"]*)"?|([^\s"]+))/g;
/** Control characters, and halves of a character, which no database takes. */
const UNSENDABLE = /[\p{Cc}\p{Cs}]/gu;
const CURLY_QUOTES = /[“”„«»]/g;
/** Such as a dash between two words. */
const ONLY_PUNCTUATION = /^[\p{P}\p{Sm}]+$/u;
const SENTENCE_MARKS = /^[(,.;:!?]{1,9}(?=[\p{L}\p{N}])|(?<=[\p{L}\p{N}])[),.;:!?]{1,9}$/gu;

/** Reads text as people type it into a search box. Gives undefined if it is blank. */
export function parseSearch(input: unknown): SearchText | undefined {
  const all: { text: string; isExcluded: boolean; isOr: boolean }[] = [];
  for (const [, minus, phrase, word] of ((input ?? '') as string)
    .replace(UNSENDABLE, ' ')
    .replace(CURLY_QUOTES, '"')
    .matchAll(TERM)) {
    const whole = phrase?.trim().replace(/\s+/g, ' ') ?? word?.replace(SENTENCE_MARKS, '') ?? '';
    const text = [...whole.slice(0, 2 * LONGEST_TERM)].slice(0, LONGEST_TERM).join('');
    if (text) all.push({ text, isExcluded: !!minus, isOr: !minus && word?.toLowerCase() === 'or' });
    if (all.length === MOST_TERMS) break;
  }
  const words = all.filter(({ text }) => !ONLY_PUNCTUATION.test(text));
  const tokens = words.length > 0 ? words : all;
  const alternatives: SearchText[number][number][][] = [[]];
  tokens.forEach(({ text, isExcluded, isOr }, i) => {
    const current = alternatives.at(-1) ?? [];
    // At either end, "or" is a word like any other.
    if (isOr && current.length > 0 && i < tokens.length - 1) alternatives.push([]);
    else current.push({ text, isExcluded });
  });
  return tokens.length > 0 ? alternatives : undefined;
}
