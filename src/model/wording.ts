// Helpers for messages that are built from names, numbers and the words of others.

/** `1 row`, `2 rows`. For nouns whose plural adds an s. */
export function counted(count: number | string, noun: string): string {
  return `${count} ${noun}${Number(count) === 1 ? '' : 's'}`;
}

/** A short run of capitals, as in `SKU` or `SMSLog`, is spoken letter by letter. */
const INITIALS = /^[A-Z]{1,3}(?![A-Za-z])|^[A-Z]{2,4}[A-Z][a-z]/;
const LETTER_WITH_VOWEL_SOUND = /^[AEFHILMNORSX]/;
const VOWEL_SOUND = /^([aeiou]|hour|hono|heir)/i;
/** Written with a vowel and spoken without one, as in `User`, `Unit`, `Url` and `OneTimeCode`. */
const CONSONANT_SOUND = /^([Ee]u|[Oo]ne(?![a-z])|[Uu](ni(?![dmn])|[bklrst][aeiou]|rl|u))/;

/** `a Post`, `an Order`, `a User`. */
export function withArticle(name: string): string {
  const takesAn = INITIALS.test(name)
    ? LETTER_WITH_VOWEL_SOUND.test(name)
    : VOWEL_SOUND.test(name) && !CONSONANT_SOUND.test(name);
  return `${takesAn ? 'an' : 'a'} ${name}`;
}

/** Adds a full stop, unless the text ends a sentence already. */
export function asSentence(text: string): string {
  return /[.?!]$/.test(text) ? text : `${text}.`;
}
