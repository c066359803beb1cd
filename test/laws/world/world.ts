import { type Json, serve, start, type TestApi } from '../../support/api.js';
import { providerOf, type Target } from '../../support/databases.js';
import { optionsOf } from '../design/config-text.js';
import type { Caller, Design, Rows } from '../design/design.js';
import { datasourceOf, schemaText } from '../design/schema-text.js';
import { flattened, type Request, requestText, variablesOf } from '../requests/request.js';
import { Served } from '../requests/served.js';
import { Listener } from './listener.js';
import { steady } from './steady.js';
import { preparationSql, Tables } from './tables.js';

/** One request to some rows. */
export interface Attempt {
  rows: Rows;
  caller: Caller;
  request: Request;
  /** A subscription of some caller's that is open meanwhile. */
  watch?: { caller: Caller; request: Request };
  /** Numbers the ids and times that the request makes. */
  step: number;
  /** Left out, the request goes over HTTP. The last two give each field to `mutate`, and so have no answer. */
  via?: 'api.execute' | 'api.transaction' | 'rules: false';
}

export interface Outcome {
  /** The first error's, if there is one. */
  code?: string;
  message?: string;
  /** Its `extensions.fields`. */
  fields?: Json[];
  /** What the log says of an internal error. */
  cause?: string;
  /** By the index of the root field, with embedded columns laid flat. */
  data?: Json;
  rows: Rows;
  events?: Json[];
  /** What the `afterCommit` hooks were told. */
  heard: Json[];
  strayObjects: number;
}

export const headersOf = (caller: Caller) => ({ 'x-caller': JSON.stringify({ ...caller, actor: caller.me }) });

/** A design that is being served on a database of its own. */
export class World {
  readonly served: Served;
  readonly #listener?: Listener;

  private constructor(
    readonly design: Design,
    readonly on: Target,
    readonly api: TestApi,
    readonly tables: Tables,
    readonly heard: Json[],
  ) {
    this.served = new Served(design, api.model, api.schema);
    this.#listener = design.config.subscriptions ? new Listener(api) : undefined;
  }

  static async open(design: Design, on: Target) {
    const heard: Json[] = [];
    const options = optionsOf(design, heard);
    const provider = providerOf(on);
    const [models, setup] = [schemaText(design, provider), preparationSql(design, provider)];
    const own = await serve(
      models,
      design.config.prisma ? { values: options.values } : options,
      on,
      datasourceOf(design),
      setup,
    );
    const tables = new Tables(design, on, own);
    const api = design.config.prisma
      ? await start({ ...options, schema: own.options.schema, prisma: own.prisma })
      : own;
    return new World(design, on, api, tables, heard);
  }

  async #send(text: string, { fields }: Request, caller: Caller, via: Attempt['via']): Promise<Json> {
    const { api } = this;
    const context = { ...structuredClone(caller), actor: caller.me };
    if (!via) return api.with(headersOf(caller)).request(text);
    if (via === 'api.execute') return api.execute(text, { context });
    const work = api.transaction(context, async ({ mutate }) => {
      for (const field of fields) {
        await mutate(field.name, variablesOf(api.schema, field), { rules: via !== 'rules: false' });
      }
    });
    return work.then(
      () => ({}),
      (error) => ({ errors: [error] }),
    );
  }

  /** Undefined if this schema cannot express the request. */
  async run({ rows, caller, request, watch, step, via }: Attempt): Promise<Outcome | undefined> {
    const { api, tables } = this;
    const text = requestText(api.schema, request);
    if (!text) return undefined;
    await tables.fill(rows);
    const strayBefore = await tables.strayObjects();
    api.logs.length = this.heard.length = 0;

    let response: Json;
    const send = async () => void (response = await this.#send(text, request, caller, via));
    const subscription = watch && this.#listener && requestText(api.schema, watch.request);
    const events = subscription
      ? await this.#listener!.during(subscription, headersOf(watch.caller), send)
      : await send();
    await this.#listener?.caughtUp();

    const [error] = response.errors ?? [];
    return steady(this.design, step, {
      code: error && (error.extensions?.code ?? 'no code'),
      message: error?.message,
      fields: error?.extensions?.fields,
      cause: api.logs.findLast(([entry]) => entry?.error)?.[0].error.message,
      data: flattened(response.data),
      rows: await tables.read(),
      events: events?.map(({ data, errors }) =>
        errors ? { code: errors[0].extensions?.code, message: errors[0].message } : flattened(data).f0,
      ),
      heard: this.heard,
      strayObjects: (await tables.strayObjects()) - strayBefore,
    });
  }
}

/** Opens each design once for each database. */
export class Worlds {
  readonly #open = new Map<string, Promise<World>>();

  of(design: Design, on: Target) {
    const id = JSON.stringify([design, on]);
    if (!this.#open.has(id)) this.#open.set(id, World.open(design, on));
    return this.#open.get(id)!;
  }
}
