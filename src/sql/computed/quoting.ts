import type { Provider } from '../../model/types.js';

// Parameters are matched to values by their order. One that the database does not see, because it stands in quotes, or one
// that the user wrote by hand, would hand every later value to the wrong place, and an access rule's among them.

/** Stands for a column or a value in the user's own text. */
export const SLOT = '\0';

const PLAIN_TEXT = String.raw`'[^']*'|"[^"]*"`;
const ESCAPED_TEXT = String.raw`'(?:[^'\\]|\\[^])*'`;
const COMMENT = String.raw`--[^\n]*|/\*[^]*?\*/`;

/** For each database: what it takes for text, a name or a comment, and what in the rest is unfinished or a parameter. */
const SYNTAX: Record<Provider, { quoted: RegExp; stray: RegExp }> = {
  postgresql: {
    quoted: new RegExp(String.raw`\b[eE]${ESCAPED_TEXT}|${PLAIN_TEXT}|${COMMENT}|\$([a-zA-Z_]\w*|)\$[^]*?\$\1\$`, 'g'),
    stray: /['"]|\/\*|(?<!\w)\$/,
  },
  mysql: {
    quoted: new RegExp(
      String.raw`${ESCAPED_TEXT}|"(?:[^"\\]|\\[^])*"|\x60[^\x60]*\x60|--(?=\s)[^\n]*|#[^\n]*|/\*[^]*?\*/`,
      'g',
    ),
    stray: /['"`?]|\/\*/,
  },
  sqlite: {
    quoted: new RegExp(String.raw`${PLAIN_TEXT}|\x60[^\x60]*\x60|\[[^\]]*\]|${COMMENT}`, 'g'),
    stray: /['"`[?]|\/\*|(?<!\w)[:@$]\w/,
  },
};

/** What is wrong with the text of a template, if anything. It ends the sentence that starts with the template's name. */
export function quotingProblem(provider: Provider, text: string): string | undefined {
  const { quoted, stray } = SYNTAX[provider];
  if (text.match(quoted)?.some((part) => part.includes(SLOT))) {
    return "has a ${…} inside quotes or a comment. A value is sent as a parameter, so write ${'%' + text + '%'} and not '%${text}%'";
  }
  const found = stray.exec(text.replace(quoted, ' '))?.[0];
  return (
    found && `has a ${found} that opens a quote or names a parameter. Close the quote, and give each value as \${…}`
  );
}
