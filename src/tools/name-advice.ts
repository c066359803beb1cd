import { annotation } from '../model/annotations.js';
import { camel, singular, wordsOf } from '../model/naming/words.js';
import type { Association, Model } from '../model/types.js';

const stems = (...names: string[]): string[] => names.flatMap(wordsOf).map(singular);

/** A join's collection is named after its far end. This gives the user's own word, where that says something else. */
function lostWord({ kind, subset, toLinks, target, owner, names }: Association): string | undefined {
  if (kind !== 'join' || subset || annotation(toLinks, 'name')) return undefined;
  const word = camel(toLinks.name);
  const links = toLinks.target;
  // A field that is named after the join or one of its ends, as introspection names it, holds no choice.
  const known = stems(
    links.name,
    target.name,
    owner.name,
    names.field,
    'to',
    'other',
    ...toLinks.to.map(({ name }) => name),
  );
  const isTaken = owner.associations.some((other) => other.names.field === word);
  return isTaken || stems(word).every((stem) => known.includes(stem)) ? undefined : word;
}

/** The lines that would give collections, and so their mutations, the names that the schema has for them. */
export function nameAdvice({ tables }: Model): string[] {
  return tables
    .filter(({ entity }) => entity)
    .flatMap(({ associations }) => associations)
    .flatMap((association) => {
      const { owner, toLinks, names } = association;
      const word = lostWord(association);
      if (!word) return [];
      const example = names.mutations.remove?.field;
      return `${owner.name}.${toLinks.name} is served as ${names.field}${example ? `, with ${example}` : ''}. To keep your own name, add /// @gql.name(${word}) above that field.`;
    });
}
