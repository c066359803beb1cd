import { providerOf } from '../support/databases.js';
import { runCleanups } from '../support/files.js';
import type { Scenario } from './checks/law.js';
import { configText } from './design/config-text.js';
import { datasourceOf, schemaText, setupSql } from './design/schema-text.js';
import { requestText } from './requests/request.js';
import type { Fault } from './trial.js';
import { fillingSql } from './world/tables.js';
import { headersOf, Worlds } from './world/world.js';

const quoted = (text: string) => `\`${text.replaceAll('`', '\\`')}\``;

/** The lines of a test that runs a scenario, with the helpers of `test/support`. */
async function codeOf({ design, on, rows, caller, request, watch }: Scenario, worlds: Worlds, name: string) {
  const provider = providerOf(on);
  const { api } = await worlds.of(design, on);
  const usesCall = request.fields[0].name === 'call';
  const [models, config] = [quoted(`\n${schemaText(design, provider)}`), configText(design, usesCall)];
  const setup = [...setupSql(design), ...fillingSql(design, provider, rows)]
    .map((text) => `\n  ${quoted(text)},`)
    .join('');
  const database = `'${on}', '${datasourceOf(design)}', [${setup}\n]`;
  const subscription = watch && requestText(api.schema, watch.request)?.replace(/^subscription \{ f0: (.*) \}$/, '$1');
  return [
    ...(design.config.prisma
      ? [
          `const ${name}Own = await serve(${models}, { values: (${config}).values }, ${database});`,
          `const ${name} = await start({ ...${config}, schema: ${name}Own.options.schema, prisma: ${name}Own.prisma });`,
        ]
      : [`const ${name} = await serve(${models}, ${config}, ${database});`]),
    ...(subscription
      ? [
          `const ${name}Events = await subscribe(${name}, ${quoted(subscription)}, ${JSON.stringify(headersOf(watch.caller))});`,
        ]
      : []),
    `const ${name}Result = await ${name}.with(${JSON.stringify(headersOf(caller))}).request(${quoted(requestText(api.schema, request) ?? '')});`,
  ];
}

/** Says what is wrong, and gives code that can be pasted into a test. */
export async function reportOf({ law, kind, detail, scenario, second }: Fault) {
  const worlds = new Worlds();
  const lines = [
    `// ${law}: ${kind} (seed ${scenario.seed}, step ${scenario.step})`,
    ...(detail?.split('\n').map((line) => `// ${line}`) ?? []),
    ...(scenario.design.config.hooks ? ['const heard = [];'] : []),
    ...(await codeOf(scenario, worlds, 'first')),
    ...(second ? await codeOf({ ...scenario, ...second }, worlds, 'second') : []),
  ];
  await runCleanups();
  return lines.join('\n');
}
