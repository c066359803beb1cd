import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SetupError } from '../model/errors.js';
import { loadSchema } from '../model/parse/load.js';
import { readText } from '../model/parse/source.js';
import { schemaWithoutDatabase } from '../server/print-schema.js';
import { settingsFor } from '../server/settings.js';
import { BUILT_MARK, builtFiles } from '../tools/build.js';
import { type ConfigFlags, loadOptions, tell } from './config.js';

interface BuildFlags extends ConfigFlags {
  out: string;
  check?: boolean;
}

export async function build(location: string | undefined, flags: BuildFlags): Promise<void> {
  const { out } = flags;
  const options = await loadOptions(location, flags);
  const schema = await loadSchema(options.schema);
  // A fault in an annotation or the config should stop the build, and not the deployment.
  const graphqlSchema = schemaWithoutDatabase(settingsFor(schema, options), options);
  const files = Object.entries(await builtFiles(schema, graphqlSchema)).map(([name, text]) => {
    const path = join(out, name);
    return { path, text, present: existsSync(path) ? readText(path) : undefined };
  });

  if (flags.check) {
    const stale = files.some(({ text, present }) => present !== text.replace(/\r\n?/g, '\n'));
    if (stale) throw new SetupError(`${out} is missing or out of date. Run edgewright build.`);
    return tell(`${out} matches the schema.`);
  }
  const foreign = files.find(({ present }) => present !== undefined && !present.includes(BUILT_MARK));
  if (foreign) {
    throw new SetupError(
      `${foreign.path} is not Edgewright's, and would be overwritten. Give --out a folder of its own.`,
    );
  }
  mkdirSync(out, { recursive: true });
  for (const { path, text } of files) writeFileSync(path, text);
  tell(`Wrote ${out}. Pass its model to createApi from edgewright/runtime.`);
}
