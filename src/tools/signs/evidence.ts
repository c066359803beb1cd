import type { Block } from '../../model/parse/outline.js';
import { fieldNamed, type ModelSketch } from '../../model/parse/sketch.js';
import type { Provider } from '../../model/types.js';
import type { Source } from '../../read/rows.js';
import type { Allowed } from './constraints.js';

/** A schema beside its database. A question about rows gives undefined if the database cannot answer it. */
export class Evidence {
  constructor(
    readonly source: Source,
    readonly provider: Provider,
    readonly models: readonly ModelSketch[],
    readonly enums: readonly Block[],
    readonly constraints: ReadonlyMap<ModelSketch, Allowed[]>,
    readonly sequences: readonly string[],
  ) {}

  /** A missing table or column is reported elsewhere. */
  async rows(text: string): Promise<unknown[][] | undefined> {
    return this.source.session.query({ text, values: [] }).catch(() => undefined);
  }

  async numbers(text: string): Promise<number[] | undefined> {
    return (await this.rows(text))?.[0]?.map(Number);
  }

  table(model: Pick<ModelSketch, 'dbName' | 'schema'>): string {
    return this.source.dialect.table(model);
  }

  columns(model: ModelSketch, names: readonly string[]): string[] {
    return names.map((name) => this.source.dialect.quote(fieldNamed(model, name)?.dbName ?? name));
  }

  /** How many values of these columns are in several rows. */
  async repeats(model: ModelSketch, names: readonly string[]): Promise<number | undefined> {
    const groups = `SELECT 1 AS one FROM ${this.table(model)} GROUP BY ${this.columns(model, names).join(', ')} HAVING COUNT(*) > 1`;
    return (await this.numbers(`SELECT COUNT(*) AS n FROM (${groups}) AS repeated`))?.[0];
  }

  /** The length of the longest list, and the number from which every list counts with no gap, if there is one. */
  async numbering(
    model: ModelSketch,
    owner: readonly string[],
    position: string,
  ): Promise<{ longest: number; from?: number } | undefined> {
    const [at, ...keys] = this.columns(model, [position, ...owner]);
    const lists =
      `SELECT COUNT(*) AS size, MIN(${at}) AS low, CASE WHEN COUNT(DISTINCT ${at}) = COUNT(*) AND MAX(${at}) - MIN(${at}) + 1 = COUNT(*) THEN 0 ELSE 1 END AS gappy ` +
      `FROM ${this.table(model)} WHERE ${keys.map((column) => `${column} IS NOT NULL`).join(' AND ')} GROUP BY ${keys.join(', ')}`;
    const found = await this.numbers(
      `SELECT MAX(size) AS c0, MIN(low) AS c1, MAX(low) AS c2, MAX(gappy) AS c3 FROM (${lists}) AS lists`,
    );
    const [longest = 0, lowest, highest, gappy] = found ?? [];
    return found && { longest, from: !gappy && lowest === highest ? lowest : undefined };
  }
}
