import type { Place } from './outline.js';
import type { SchemaFile } from './source.js';

/** A copy of some files in which whole lines are replaced, so that every line keeps its number. */
export class SchemaLines {
  readonly #byPath: Map<string, string[]>;

  constructor(files: readonly SchemaFile[]) {
    this.#byPath = new Map(files.map(({ path, text }) => [path, text.split('\n')]));
  }

  rewrite({ path, line }: Place, code: string): void {
    this.#byPath.get(path)![line - 1] = code;
  }

  get files(): SchemaFile[] {
    return [...this.#byPath].map(([path, lines]) => ({ path, text: lines.join('\n') }));
  }
}
