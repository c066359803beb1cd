import type { SchemaFile } from './source.js';

// Prisma's parser gives no line numbers, and leaves out views' kind, ignored models and Unsupported
// columns. This scan supplies them. It validates nothing: Prisma does that.

export interface Place {
  path: string;
  line: number;
}

export interface Comment extends Place {
  text: string;
}

export interface Member extends Place {
  name: string;
  /** The line without its comments. */
  code: string;
  docs: Comment[];
}

export interface Block extends Member {
  keyword: string;
  members: Member[];
  lastLine: number;
}

export interface Outline {
  blocks: Block[];
  /** `///` comments that belong to no block or member. */
  strays: Comment[];
  /** `//` comments. */
  remarks: Comment[];
}

const STRING_OR_COMMENT = /"(?:[^"\\\n]|\\.)*"|\/\/[^\n]*|\/\*[\s\S]*?\*\//g;

export function outline(files: readonly SchemaFile[]): Outline {
  const result: Outline = { blocks: [], strays: [], remarks: [] };
  for (const file of files) scan(file, result);
  return result;
}

function scan(file: SchemaFile, { blocks, strays, remarks }: Outline): void {
  const { lines, docs } = separateComments(file, remarks);
  let block: Block | undefined;
  let pending: Comment[] = [];
  lines.forEach((text, index) => {
    const line = index + 1;
    const code = text.trim();
    pending.push(...(docs.get(line) ?? []));
    if (code === '') return;
    const member = { path: file.path, line, code, docs: pending, name: /^[^\s=(]*/.exec(code)![0] };
    pending = [];
    const [, keyword, name] = (!block && /^(\w+)\s+(\S+?)\s*\{/.exec(code)) || [];
    if (keyword && name) {
      block = { ...member, keyword, name, members: [], lastLine: line };
      blocks.push(block);
    } else if (block && !code.startsWith('}')) block.members.push(member);
    else strays.push(...member.docs);
    if (block && code.endsWith('}')) {
      block.lastLine = line;
      block = undefined;
    }
  });
  strays.push(...pending);
}

function separateComments(
  { path, text }: SchemaFile,
  remarks: Comment[],
): { lines: string[]; docs: Map<number, Comment[]> } {
  const docs = new Map<number, Comment[]>();
  let line = 1;
  let counted = 0;
  const code = text.replace(STRING_OR_COMMENT, (token: string, offset: number) => {
    if (token.startsWith('"')) return token;
    for (; counted < offset; counted++) if (text[counted] === '\n') line++;
    if (/^\/\/(?!\/)/.test(token)) remarks.push({ path, line, text: token.slice(2).trim() });
    else {
      const parts = token.startsWith('///')
        ? [token.slice(3)]
        : token
            .slice(2, -2)
            .split('\n')
            .map((part) => part.replace(/^\s*\*+/, ''));
      parts.forEach((part, i) =>
        docs.set(line + i, [...(docs.get(line + i) ?? []), { path, line: line + i, text: part.trim() }]),
      );
    }
    return token.replace(/[^\n]/g, '');
  });
  return { lines: code.split('\n'), docs };
}

/** The first string argument of a block attribute or setting, such as `@@schema("x")` or `provider = "x"`. */
export function setting(block: Block, name: string): string | undefined {
  const code = block.members.find((member) => member.name === name)?.code;
  return code && /"((?:[^"\\]|\\.)*)"/.exec(code)?.[1];
}

/** The name of a column or an enum value in the database. */
export function storedName({ name, code }: Member): string {
  return /@map\(\s*(?:name:\s*)?"([^"]+)"/.exec(code)?.[1] ?? name;
}

export function isIgnored({ members }: Block): boolean {
  return members.some(({ name }) => name === '@@ignore');
}

/** The name of a field's type, without `?` or `[]`. */
export function typeNameIn({ code }: Member): string | undefined {
  return /^[^\s@]+\s+([\p{L}\p{N}_]+)/u.exec(code)?.[1];
}

/** Prisma needs no space between a type's `?` or `[]`, or a closing bracket, and the next attribute. */
const IGNORE_ATTRIBUTE = /(?:\s+|(?<=[?\])]))@ignore\b/;

export function isIgnoredField({ code }: Member): boolean {
  return IGNORE_ATTRIBUTE.test(code);
}

/** A field's line without its `@ignore`. */
export function withoutIgnore({ code }: Member): string {
  return code.replace(IGNORE_ATTRIBUTE, '');
}
