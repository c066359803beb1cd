import { GraphQLError } from 'graphql';
import { sql } from '../../../src/index.js';
import type { Json } from '../../support/api.js';
import { formulasOf, formulaText } from './computed.js';
import { type Design, type Filler, type Rule, VETO } from './design.js';
import { ROLE } from './schema-text.js';

import '@pothos/plugin-scope-auth';

// The config is written as source text and then evaluated, so a failure prints exactly what ran.

const objectText = (entries: [string, string][]) =>
  entries.length > 0 ? `{ ${entries.map(([name, text]) => `${name}: ${text}`).join(', ')} }` : '{}';
const mapped = <T>(object: Record<string, T>, text: (value: T, name: string) => string) =>
  objectText(Object.entries(object).map(([name, value]) => [name, text(value, name)]));

/** A value as JavaScript, in which `$org` and `$me` are the variables of those names. */
export function literalText(value: Json): string {
  if (Array.isArray(value)) return `[${value.map(literalText).join(', ')}]`;
  if (value && typeof value === 'object') return mapped(value, literalText);
  return /^\$(org|me)$/.test(value) ? value.slice(1) : JSON.stringify(value);
}

function ofCaller(value: Json) {
  const used = ['org', 'me'].filter((name) => JSON.stringify(value).includes(`"$${name}"`));
  return `(${used.length > 0 ? `{ ${used.join(', ')} }` : ''}) => (${literalText(value)})`;
}

const ruleText = (rule: Rule) => (typeof rule === 'boolean' ? String(rule) : ofCaller(rule));

function fillerText(design: Design, table: string, column: string, filler: Filler) {
  if (filler.kind === 'fixed') return ofCaller(filler.value);
  if (filler.kind === 'lowerCase') return `(_, data) => data.${column}?.toLowerCase()`;
  const key = design.foreignKeys.find(({ child, name }) => child === table && name === filler.relation)!;
  const where = `{ ${key.references[0]}: data.${key.columns[0]} }`;
  return `async ({ prisma }, data) => (await prisma.${key.parent.toLowerCase()}.findFirstOrThrow({ where: ${where} })).org`;
}

const hooksText = (model: string) =>
  objectText([
    [
      'beforeCommit',
      `async (changes, context) => { if (changes.some(({ after }) => after?.title === '${VETO}')) throw new GraphQLError('Vetoed.', { extensions: { code: 'FORBIDDEN' } }); const { later } = context; context.later = undefined; if (later) await context.mutate(...later); }`,
    ],
    ['afterCommit', `(changes) => void heard.push(...changes.map((change) => ({ model: '${model}', ...change })))`],
  ]);

const computedText = (design: Design) =>
  objectText(
    design.tables
      .map((table) => [table.name, formulasOf(design, table)] as const)
      .filter(([, formulas]) => formulas.length > 0)
      .map(([name, formulas]) => [name, objectText(formulas.map((own) => [own.name, formulaText(own)]))]),
  );

/** The mutation `call` runs a generated one through `context.mutate`. */
const extendText = (
  hasScopes?: boolean,
) => `(builder) => builder.mutationField('call', (t) => t.boolean({${hasScopes ? ' authScopes: { member: true },' : ''}
  args: { name: t.arg.string({ required: true }), json: t.arg.string({ required: true }) },
  resolve: async (_, { name, json }, { mutate }) => !!(await mutate(name, JSON.parse(json))),
}))`;

/** The options of the design, apart from `prisma`. `heard` is a list that the hooks add to. */
export function configText(design: Design, withCall = true) {
  const { access, values, hooks, policies, hideDenied, subscriptions, limits, protectGenerated, federation, pothos } =
    design.config;
  const options = {
    context: `({ request }) => JSON.parse(request.headers.get('x-caller'))`,
    access:
      access &&
      mapped(access, (rules) =>
        mapped(rules as Json, (rule: Json, action) =>
          action === 'fields' ? mapped(rule, (own: Json) => mapped(own, ruleText)) : ruleText(rule),
        ),
      ),
    values:
      values &&
      mapped(values, (moments, table) =>
        mapped(moments, (fillers) => mapped(fillers, (filler, column) => fillerText(design, table, column, filler))),
      ),
    hooks: hooks && objectText(hooks.map((model) => [model, hooksText(model)])),
    computed: design.config.computed && computedText(design),
    sessionSettings: policies && `({ org }) => ({ role: '${ROLE}', 'app.org': org })`,
    hideDenied,
    subscriptions,
    limits: limits && literalText(limits),
    protectGenerated,
    federation,
    pothos: pothos && `{ plugins: ['scopeAuth'], scopeAuth: { authScopes: ({ org }) => ({ member: org > 0 }) } }`,
    extend: withCall && extendText(pothos),
  };
  return objectText(Object.entries(options).flatMap(([name, text]) => (text ? [[name, String(text)]] : [])));
}

export function optionsOf(design: Design, heard: unknown[]) {
  return new Function('GraphQLError', 'sql', 'heard', `return ${configText(design)}`)(GraphQLError, sql, heard);
}
