#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command, InvalidArgumentError, Option } from 'commander';
import { SetupError } from '../model/errors.js';

// Each command is imported when it runs, so that --help is instant.

function port(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) < 65536) return Number(text);
  throw new InvalidArgumentError('Give a number from 0 to 65535.');
}

const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };
const program = new Command('edgewright')
  .description('A GraphQL API for any Prisma schema.')
  .version(version)
  .showHelpAfterError('Add --help to see the options.');

function command(name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('[schema]', 'a .prisma file or a folder of them (default: found as Prisma finds it)')
    .option('--config <file>', 'the config file (default: edgewright.config.ts, if there is one)');
}

command('serve', 'serve the API at /graphql')
  .option('--url <url>', 'the database (default: DATABASE_URL, then an embedded database)')
  .option('--port <port>', 'the port; 0 picks a free one', port, 4000)
  .option('--host <host>', 'the address to listen on', '127.0.0.1')
  .option('--data-dir <dir>', 'where the embedded database is kept (default: .edgewright)')
  .option('--watch', 'serve the schema and the config afresh whenever they change')
  .option('--log-sql', 'write each statement to standard error')
  .option('--open-access', 'allow a public or production server with no access rules')
  .action(async (schema?: string, flags?: never) => (await import('./serve.js')).serve(schema, flags!));

command('build', 'write the modules that edgewright/runtime serves from')
  .option('--out <dir>', 'where to write them', 'generated/edgewright')
  .option('--check', 'write nothing, and exit with 1 if they are out of date')
  .action(async (schema?: string, flags?: never) => (await import('./build.js')).build(schema, flags!));

command('schema', 'print the GraphQL schema; needs no database')
  .option('--out <file>', 'write it to a file')
  .addOption(
    new Option('--cache <client>', "print a client's cache settings instead").choices(['apollo', 'urql', 'relay']),
  )
  .option('--types <file>', "write the types of mutate's names, arguments and results to a TypeScript file")
  .option('--check <file>', 'list how it differs from a file, and exit with 1 if it does')
  .action(async (schema?: string, flags?: never) => (await import('./schema.js')).schema(schema, flags!));

command('check', 'explain how the schema is served, and warn of traps')
  .option('--url <url>', 'also compare this database with the schema, and count its orphans')
  .option('--verbose', 'also list every collection, and the names that had to change')
  .action(async (schema?: string, flags?: never) => (await import('./check.js')).check(schema, flags!));

command('pull', 'bring the schema in line with its database, and keep what you wrote')
  .option('--url <url>', 'the database (default: DATABASE_URL)')
  .action(async (schema?: string, flags?: never) => (await import('./pull.js')).pull(schema, flags!));

command('diagram', 'print a Mermaid diagram of the models').action(async (schema?: string, flags?: never) =>
  (await import('./diagram.js')).diagram(schema, flags!),
);

// `edgewright schema | head` closes the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));

try {
  await program.parseAsync();
} catch (error) {
  const expected = error instanceof SetupError || (error instanceof Error && 'syscall' in error);
  console.error(expected ? error.message : error);
  process.exitCode = 1;
}
// A config may hold connections of its own, which would keep the process alive.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
