import { type Annotation, annotationsAsWritten } from '../../model/parse/annotation-syntax.js';
import type { Block, Member, Place } from '../../model/parse/outline.js';
import type { SchemaFile } from '../../model/parse/source.js';

interface Line {
  before: string[];
  /** Undefined once it is removed. */
  text?: string;
  after: string[];
}

/** Changes to a schema's files, by the places that their outline gave. Every other line stays as it was written. */
export class Edits {
  readonly #files: Map<string, Line[]>;

  constructor(files: readonly SchemaFile[]) {
    const linesOf = (text: string): Line[] => text.split('\n').map((line) => ({ before: [], text: line, after: [] }));
    this.#files = new Map(files.map(({ path, text }) => [path, linesOf(text)]));
  }

  #at({ path, line }: Place): Line {
    const found = this.#files.get(path)?.[line - 1];
    if (!found) throw new Error(`${path} has no line ${line}.`);
    return found;
  }

  /** A comment on the same line stays. */
  replace(member: Member, code: string): void {
    const line = this.#at(member);
    line.text = line.text?.includes(member.code) ? line.text.replace(member.code, () => code) : `  ${code}`;
  }

  /** With its `///` comments. */
  remove(member: Member | Block): void {
    const { path, line, docs } = member;
    const last = 'lastLine' in member ? member.lastLine : line;
    for (let at = Math.min(line, ...docs.map((comment) => comment.line)); at <= last; at++) {
      this.#at({ path, line: at }).text = undefined;
    }
  }

  /** Gives the annotation as it was written. */
  removeAnnotation(annotation: Pick<Annotation, 'path' | 'line' | 'name'>): string {
    const line = this.#at(annotation);
    const { text = '' } = line;
    const written = annotationsAsWritten(text).find((own) => /^@gql\.(\w+)/.exec(own)?.[1] === annotation.name);
    if (!written) throw new Error(`${annotation.path}:${annotation.line} has no @gql.${annotation.name}.`);
    const rest = text
      .replace(written, '')
      .replace(/\/\/\/ +/, '/// ')
      .trimEnd();
    line.text = rest.trim() === '///' ? undefined : rest;
    return written;
  }

  addBefore(place: Place, text: string): void {
    this.#at(place).before.push(text);
  }

  addAfter(place: Place, text: string): void {
    this.#at(place).after.push(text);
  }

  /** At the end of a file, which need not exist yet. */
  addBlock(path: string, text: string): void {
    const lines = this.#files.get(path) ?? [];
    this.#files.set(path, [...lines, { before: lines.length > 0 ? [''] : [], text, after: [''] }]);
  }

  get files(): SchemaFile[] {
    return [...this.#files].map(([path, lines]) => ({
      path,
      text: lines
        .flatMap(({ before, text, after }) => [...before, ...(text === undefined ? [] : [text]), ...after])
        .join('\n'),
    }));
  }
}
