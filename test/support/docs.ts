import { readdirSync, readFileSync } from 'node:fs';

export const read = (path: string) => readFileSync(path, 'utf8');

export const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  'SECURITY.md',
  ...readdirSync('docs', { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name.replaceAll('\\', '/')}`),
];

/** The code blocks of some Markdown, each with the line of prose before it. */
export const blocksIn = (text: string) =>
  [...text.matchAll(/^```(\w+)\n([^]*?)^```/gm)].map(({ 1: language, 2: code, index }) => ({
    language,
    code,
    lead: text.slice(0, index).trimEnd().split('\n').at(-1)!,
  }));

export const codeIn = (text: string, language: string) =>
  blocksIn(text)
    .filter((block) => block.language === language)
    .map(({ code }) => code);

/** The text under each `##` heading of a page, by that heading. */
export function sectionsOf(page: string): Record<string, string> {
  const [, ...sections] = read(page).split(/^## /m);
  return Object.fromEntries(sections.map((text) => [text.slice(0, text.indexOf('\n')), text]));
}

/** Each piece of text in backticks, outside code blocks. */
export const quotedIn = (text: string) =>
  [...text.replace(/^```[^]*?^```/gm, '').matchAll(/`([^`]+)`/g)].map(([, quoted]) => quoted);
