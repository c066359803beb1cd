import { installedDrivers } from '../../database/installed-drivers.js';
import { directOf } from '../../database/prisma/adapter-database.js';
import { buildModel } from '../../model/build.js';
import { DEFAULT_LIMITS } from '../../model/limits.js';
import { parseSchema } from '../../model/parse/load.js';
import { outline } from '../../model/parse/outline.js';
import type { SchemaFile } from '../../model/parse/source.js';
import type { Model } from '../../model/types.js';
import { dialectFor } from '../../sql/dialects/choose.js';
import { findSigns } from '../signs/find-signs.js';
import type { Sign } from '../signs/sign.js';
import { follow, withoutDangling } from './annotate.js';
import { introspect } from './introspect.js';
import { merge, type Merged } from './merge.js';
import { changedFiles } from './save.js';

export interface Pulled extends Omit<Merged, 'added'> {
  /** The signs that became annotations, and those that are left to the user. */
  followed: Sign[];
  likely: Sign[];
}

async function signsAt(url: string, model: Model, files: readonly SchemaFile[]): Promise<Sign[]> {
  const settings = { ...DEFAULT_LIMITS, observe: () => () => undefined, notify: () => undefined };
  const connection = await installedDrivers.connect(model, url, settings);
  try {
    const source = { session: directOf(connection, settings), dialect: dialectFor(model, connection.defaultSchema) };
    return await findSigns({ ...source, guard: () => undefined }, model.provider, files);
  } finally {
    await connection.close();
  }
}

/** Brings a schema in line with its database. It writes nothing, and `files` are those that would change. */
export async function pullSchema(sources: readonly SchemaFile[], url: string, newFile: string): Promise<Pulled> {
  const parsed = parseSchema(sources);
  // A misspelt annotation must stop the run, and not be taken for one whose column has gone.
  const hasAnnotations = outline(sources).blocks.some((block) =>
    [block, ...block.members].some(({ docs }) => docs.some(({ text }) => text.includes('@gql.'))),
  );
  if (hasAnnotations) buildModel(parsed);

  const { added, ...merged } = merge(sources, await introspect(sources, url), parsed.adapted.provider, newFile);
  const valid = withoutDangling(merged.files, merged.lost);
  const signs = await signsAt(url, valid.model, valid.files);
  // What the user has seen already is left as it is, since a change would alter its GraphQL.
  const isNew = ({ model, field }: Sign): boolean =>
    !hasAnnotations || added.has(model.name) || added.has(`${model.name}.${field?.name}`);
  const certain = signs.filter((sign) => sign.certainty === 'always' || (sign.certainty === 'if new' && isNew(sign)));
  const { files, followed } = follow(valid.files, certain);
  const likely = signs.filter((sign) => !followed.includes(sign));
  return { ...merged, files: changedFiles(sources, files), followed, likely };
}
