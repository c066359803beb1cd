import { ApolloClient, ApolloLink, HttpLink, InMemoryCache } from '@apollo/client';
import { Client, fetchExchange } from '@urql/core';
import { cacheExchange } from '@urql/exchange-graphcache';
import { transformSync } from 'esbuild';
import { type DocumentNode, parse } from 'graphql';
import { cacheSettings } from '../../src/tools/cache/settings.js';
import type { Json, TestApi } from './api.js';
import { onExit } from './files.js';

export const CLIENTS = ['apollo', 'urql'] as const;
export type ClientName = (typeof CLIENTS)[number];

/** A watched query, as a component would hold it. */
export interface Screen {
  data: Json;
  /** Loads a further page, in the way that the client has for it. */
  more(variables: object): unknown;
}

/** What the tests need of a client. `requests` counts what it has sent over HTTP. */
export interface FrontEnd {
  requests: number;
  /** The data of a query or mutation, from the cache if the client thinks that it has it. Undefined if it fails. */
  ask(document: string | DocumentNode, variables?: object, optimistic?: Json): Promise<Json>;
  screen(document: string | DocumentNode, variables?: object): Screen;
  /** In Apollo: what the cache has just now, optimistic answers included. */
  peek?(document: string): Json;
  subscribe(document: string | DocumentNode, onData: (data: Json) => void): void;
}

export interface Line {
  url?: string;
  fetch: typeof fetch;
  /** For Apollo's subscriptions. urql takes them over HTTP. */
  sockets?: ApolloLink;
}

const parsed = (document: string | DocumentNode) => (typeof document === 'string' ? parse(document) : document);
const isMutation = ({ definitions }: DocumentNode) => definitions.some((own: Json) => own.operation === 'mutation');

export function withoutTypenames(value: Json): Json {
  return value && JSON.parse(JSON.stringify(value, (name, own) => (name === '__typename' ? undefined : own)));
}

function apollo(cacheConfig: Json, { url, fetch, sockets }: Line): Omit<FrontEnd, 'requests'> {
  const http = new HttpLink({ uri: url, fetch });
  const link = ApolloLink.split(({ operationType }) => operationType === 'subscription', sockets ?? http, http);
  const client = new ApolloClient({ link, cache: new InMemoryCache(cacheConfig) });
  return {
    async ask(document, variables, optimisticResponse) {
      const query = parsed(document);
      const asked = isMutation(query)
        ? client.mutate({ mutation: query, variables, optimisticResponse })
        : client.query({ query, variables });
      return (await asked.catch((error: Json) => (error.errors ? { data: undefined } : Promise.reject(error)))).data;
    },
    peek: (document) => client.readQuery({ query: parse(document), optimistic: true }),
    screen(document, variables) {
      const watched = client.watchQuery({ query: parsed(document), variables });
      const screen: Screen = { data: undefined, more: (more) => watched.fetchMore({ variables: more }) };
      const watching = watched.subscribe(({ data }) => (screen.data = data));
      onExit(() => watching.unsubscribe());
      return screen;
    },
    subscribe: (document, onData) =>
      void client.subscribe({ query: parsed(document) }).subscribe(({ data }) => onData(data)),
  };
}

function urql(cacheConfig: Json, { url = 'http://localhost/graphql', fetch }: Line): Omit<FrontEnd, 'requests'> {
  const exchanges = [cacheExchange(cacheConfig), fetchExchange];
  const client = new Client({ url, fetch, preferGetMethod: false, fetchSubscriptions: true, exchanges });
  return {
    async ask(document, variables = {}) {
      const query = parsed(document);
      const { data, error } = await client[isMutation(query) ? 'mutation' : 'query'](query, variables).toPromise();
      return error ? undefined : data;
    },
    screen(document, variables) {
      let watching: { unsubscribe(): void } | undefined;
      const show = (more: object) => {
        watching?.unsubscribe();
        watching = client
          .query(parsed(document), { ...variables, ...more })
          .subscribe(({ data }) => (screen.data = data));
      };
      const screen: Screen = { data: undefined, more: show };
      show({});
      onExit(() => watching?.unsubscribe());
      return screen;
    },
    subscribe: (document, onData) =>
      onExit(client.subscription(parsed(document), {}).subscribe(({ data }) => onData(data)).unsubscribe),
  };
}

export function frontEnd(name: ClientName, cacheConfig: Json, line: Line): FrontEnd {
  const counted: typeof fetch = (...args) => (made.requests++, line.fetch(...args));
  const made = { requests: 0, ...{ apollo, urql }[name](cacheConfig, { ...line, fetch: counted }) };
  return made;
}

/** A client with the settings that are generated for this API, which it reaches in the process. `delay` holds an answer back. */
export function frontEndOf(
  name: ClientName,
  api: TestApi,
  headers: Record<string, string> = {},
  delay?: (body: string) => Promise<void>,
) {
  const module = { exports: {} as Json };
  const { code } = transformSync(cacheSettings(name, api.runtime, api.schema), { loader: 'ts', format: 'cjs' });
  new Function('module', code)(module);
  const send = async (_: unknown, { body, headers: own }: RequestInit = {}) => {
    const response = await api.yoga.fetch('http://localhost/graphql', {
      method: 'POST',
      body,
      headers: { ...own, ...headers },
    });
    await delay?.(String(body));
    return response;
  };
  return frontEnd(name, module.exports.cacheConfig, { fetch: send });
}
