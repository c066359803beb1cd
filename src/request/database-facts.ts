import { isDeepStrictEqual } from 'node:util';
import { roleIn } from '../database/postgres/session-settings.js';
import { type Database, isEmbedded, type Session } from '../database/types.js';
import { ApiError } from '../model/errors.js';
import type { Column, Model, Table } from '../model/types.js';
import { type Catalog, readCatalog, readSequences, unlockableIn, unusableSequenceTables } from '../read/catalog.js';
import type { Source } from '../read/rows.js';
import { TimeForms } from '../read/search/time-forms.js';
import { learnTypes } from '../read/stored-types/learn.js';
import { learnLooseColumns } from '../read/stored-types/loose-columns.js';
import { learnTimeForm } from '../read/stored-types/time-form.js';
import type { Dialect } from '../sql/dialects/dialect.js';

/** What the database's catalogue says. It is read at the start or, if the database is down then, before the next request. */
export class DatabaseFacts {
  /** Unset until it has been read. */
  catalog?: Catalog;
  /** The names of the database's sequences, if the model uses any. */
  sequences?: string[];
  /** The columns whose table of next values is missing, or has not just one row. */
  unusableTables: Column[] = [];
  /** Set on SQLite. */
  times?: TimeForms;
  /** Why the last attempt to read it failed. */
  failure?: unknown;
  /** Goes up each time that the catalogue is found to have changed. */
  version = 0;
  readonly #model: Model;
  readonly #database: Database;
  readonly #dialect: Dialect;
  readonly #unlockable = new Map<unknown, ReadonlySet<Table>>();
  #learning?: Promise<void>;
  #learningAgain?: Promise<void>;
  #learnedAgainAt = -Infinity;

  constructor(model: Model, database: Database, dialect: Dialect) {
    this.#model = model;
    this.#database = database;
    this.#dialect = dialect;
  }

  /** Never fails: a request that follows meets the same fault, and reports it. */
  learn(): Promise<void> {
    return (this.#learning ??= this.#read().catch((error: unknown) => {
      this.failure = error;
      // A database whose catalogue cannot be read at all is served as its schema describes it.
      if (error instanceof ApiError) this.#learning = undefined;
      else this.#unlockable.set(undefined, new Set());
    }));
  }

  /** For after a migration. Never fails, and callers at the same time share one reading. */
  learnAgain(): Promise<void> {
    return (this.#learningAgain ??= this.#readAgain()
      .catch(() => undefined)
      .finally(() => (this.#learningAgain = undefined)));
  }

  /** Lets a caller keep clients from having the catalogue read more than once a second. */
  get wasJustLearnedAgain(): boolean {
    return !this.#learningAgain && performance.now() - this.#learnedAgainAt < 1000;
  }

  async #readAgain(): Promise<void> {
    this.#learnedAgainAt = performance.now();
    const catalog = await readCatalog(this.#sourceOn(this.#database), this.#model);
    if (isDeepStrictEqual([...catalog.values()], [...(this.catalog?.values() ?? [])])) return;
    learnTypes(this.#model, this.#dialect, catalog);
    await learnLooseColumns(this.#sourceOn(this.#database), this.#model, catalog);
    this.#unlockable.clear();
    this.#unlockable.set(undefined, unlockableIn(catalog));
    this.#database.forgetStatements?.();
    this.catalog = catalog;
    this.version++;
  }

  async #read(): Promise<void> {
    const [model, database] = [this.#model, this.#database];
    const catalog = await readCatalog(this.#sourceOn(database), model);
    learnTypes(model, this.#dialect, catalog);
    await learnLooseColumns(this.#sourceOn(database), model, catalog);
    const isUsersFile = model.provider === 'sqlite' && !isEmbedded(database);
    if (isUsersFile) await learnTimeForm(this.#sourceOn(database), model, catalog);
    if (model.provider === 'sqlite') this.times = await TimeForms.learn(model, database.query);
    if (model.tables.some(({ columns }) => columns.some(({ sequence }) => sequence))) {
      this.sequences = await readSequences(this.#sourceOn(database));
      this.unusableTables = await unusableSequenceTables(this.#sourceOn(database), model);
    }
    this.#unlockable.set(undefined, unlockableIn(catalog));
    this.catalog = catalog;
  }

  /** The tables that a caller's role may only read. Each role is looked up once. */
  async unlockableOn(database: Database): Promise<ReadonlySet<Table>> {
    const role = database.settings && roleIn(database.settings);
    const tables = this.#unlockable.get(role) ?? unlockableIn(await readCatalog(this.#sourceOn(database), this.#model));
    this.#unlockable.set(role, tables);
    return tables;
  }

  #sourceOn(session: Session): Source {
    return { session, dialect: this.#dialect, guard: () => undefined };
  }
}
