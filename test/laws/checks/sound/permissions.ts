import { endsOf, type Row, tableOf } from '../../design/design.js';
import { rowNamed } from '../../requests/route.js';
import { linksOf } from '../../requests/served.js';
import { came, went } from '../../rows/changes.js';
import { isMarked, parentOf, sameRowIn } from '../../rows/related.js';
import { isAboutRowAlone } from '../../rows/sight.js';
import { about, type Check, type Facts } from './facts.js';

// What a request needed in order to commit. Two routes that both forget it would agree, so it is checked on its own.

/** The row that a model's own mutation names, as it was before. */
function subjectOf({ only, world, sight }: Facts): Row | undefined {
  const key = only?.table && !only.collection && only.args?.[world.served.namesOf(only.table).argument];
  return key ? rowNamed(sight, only.table!, key) : undefined;
}

export const deleteRulesHold: Check = function* (facts) {
  const { only, sight } = facts;
  const row = /^(delete|restore)$/.test(only?.verb ?? '') && subjectOf(facts);
  if (row && !sight.meets(only!.table!, row, sight.ruleOf(only!.table!, 'delete'))) {
    yield about(`a ${only!.verb} passed over the delete rule`, only!.table!, row);
  }
};

/** A link that a mutation of its collection makes or breaks, while both of its ends stay, is no cascade. */
export const linkRulesHold: Check = function* ({ design, before, after, changes, only, isOneStep, sight }) {
  const links = isOneStep && only!.collection?.toMember && only!.collection.links;
  for (const change of changes.filter((own) => own.table === links && (came(own) || went(own)))) {
    const link = (change.after ?? change.before)!;
    // An end that the same field created is judged by its create rule.
    const ends = endsOf(design, change.table).flatMap((end) => {
      const row = parentOf(design, before, end, went(change) ? change.before! : link);
      return row || went(change) ? { table: tableOf(design, end.parent), row } : [];
    });
    const stays = ({ table, row }: (typeof ends)[number]) => {
      const now = row && sameRowIn(after, table.name, row);
      return !!now && !isMarked(table, now);
    };
    if (!ends.every(stays)) continue;
    const judged =
      change.table.role === 'implicit'
        ? ends.map(({ table, row }) => ({ table, row: row!, rule: sight.ruleOf(table, 'link') }))
        : went(change)
          ? [{ table: change.table, row: change.before!, rule: sight.ruleOf(change.table, 'delete') }]
          : [];
    if (judged.some(({ table, row, rule }) => isAboutRowAlone(table, rule) && !sight.meets(table, row, rule))) {
      yield about("a link's rule was passed over", change.table, link);
    }
  }
};

export const expectedVersionsHold: Check = function* (facts) {
  const { only, sight } = facts;
  const expected = only?.args?.expectedVersion ?? undefined;
  if (expected === undefined || !only?.table) return;
  const { collection, args } = only;
  const owner = collection && rowNamed(sight, collection.owner, args![collection.names.owner]);
  const member = collection && rowNamed(sight, collection.target, args![collection.names.member]);
  const rows = collection
    ? linksOf(sight, collection, owner!).flatMap((pair) => (pair.member === member ? pair.link : []))
    : [subjectOf(facts)!];
  // Of a repeated pair, one row is compared.
  if (rows.length > 0 && !rows.some(({ version }) => version === expected)) {
    yield about('a stale expectedVersion was accepted', collection?.links ?? only.table, rows[0]);
  }
};

export const updateValuesHold: Check = function* (facts) {
  const { design, only, changes, isOneStep, sight } = facts;
  const row = isOneStep && only!.verb === 'update' && subjectOf(facts);
  const change = changes.find((own) => row && own.before === row && own.after && !went(own));
  for (const [name, filler] of Object.entries((change && design.config.values?.[change.table.name]?.update) ?? {})) {
    if (filler.kind === 'fixed' && change!.after![name] !== sight.resolve(filler.value)) {
      yield about("an updated row lacks the server's value", change!.table, change!.after);
    }
  }
};
