import { providerOf } from '../../support/databases.js';
import { type Design, keysFrom } from '../design/design.js';
import { respelled } from '../design/respell.js';
import { excused } from '../exceptions.js';
import { changesBetween, type RowChange } from '../rows/changes.js';
import { pointsAt } from '../rows/related.js';
import { areBothRefused, hasBadColumnToo, type Law } from './law.js';
import { differenceIn, withoutCursors } from './same-result.js';
import { danglingKeys } from './sound/links.js';

export const spellingMakesNoDifference: Law = async ({ scenario, worlds, outcome, count }) => {
  const { design, respellings, seed, on, rows, request } = scenario;
  // A cursor is opaque, and need not fit another spelling.
  if (respellings.length === 0 || typeof request.fields[0].args?.after === 'string') return undefined;
  const twin = respelled(design, respellings, seed, providerOf(on));
  // Foreign keys could not be added to such rows.
  if (twin.enforced && danglingKeys(design, rows).length > 0) return undefined;
  const world = await worlds.of(twin, on);
  const second = { design: twin };
  const other = await world.run({ ...scenario, rows: { History: [], ...rows } });
  if (!other) {
    const isLeftOut =
      request.operation === 'mutation' &&
      request.fields.every(({ name }) => !world.api.schema.getMutationType()?.getFields()[name]);
    const changed = changesBetween(design, rows, outcome.rows).length > 0;
    return isLeftOut && changed ? { kind: 'an allowed mutation is left out', second } : undefined;
  }
  count('spellings');
  const breach = differenceIn(design, withoutCursors(outcome), withoutCursors(other), on === 'mysql');
  const readRules = ({ config, tables }: Design) =>
    tables.filter(({ name }) => (config.access?.[name]?.read ?? true) !== true);
  const hidesOtherwise =
    readRules(twin).length > readRules(design).length || (!!twin.config.policies && !design.config.policies);
  const checksKeysOtherwise = twin.enforced !== design.enforced || (!design.enforced && hidesOtherwise);
  // The key of a new row that points at itself names no row when it is checked.
  const pointsAtItself = ({ table, before, after }: RowChange) =>
    !before &&
    keysFrom(design, table).some((key) => key.parent === table.name && pointsAt(design, key, after!, after!));
  const dangles = [outcome, other].some(
    (own) =>
      !own.code &&
      (danglingKeys(design, own.rows).length > 0 || changesBetween(design, rows, own.rows).some(pointsAtItself)),
  );
  if (breach && excused('optionalKeyMayDangle', dangles && checksKeysOtherwise)) {
    return undefined;
  }
  // Without foreign keys, a request gets past what the database would have refused first.
  const missesParent = checksKeysOtherwise && (twin.enforced !== design.enforced || other.code === 'NOT_FOUND');
  if (breach && excused('oneFaultIsReported', missesParent && areBothRefused(outcome, other))) {
    return undefined;
  }
  // How a create rule is written decides whether the rows of one insert are judged one by one.
  const isDeniedToo = respellings.includes('equalRules') && [outcome.code, other.code].includes('FORBIDDEN');
  if (breach && excused('oneFaultIsReported', isDeniedToo && hasBadColumnToo(outcome, other))) return undefined;
  return breach && { ...breach, second };
};
