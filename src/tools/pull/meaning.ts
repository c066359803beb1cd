// Prisma's introspection has one spelling for each thing, and the user may have written another.

const ARGUMENT = /(?:\w+:)?(?:"(?:[^"\\]|\\.)*"|\[[^\]]*\]|\w+)/g;

function relationMeaning(attribute: string, isOptional: boolean): string {
  const implied = ['onUpdate:Cascade', `onDelete:${isOptional ? 'SetNull' : 'Restrict'}`];
  const args = (attribute.slice('@relation'.length).match(ARGUMENT) ?? []).map((own) => own.replace(/^name:/, ''));
  return `@relation(${args
    .filter((own) => !implied.includes(own))
    .sort()
    .join()})`;
}

function attributeMeaning(attribute: string, isOptional: boolean): string {
  if (attribute.startsWith('@relation(')) return relationMeaning(attribute, isOptional);
  const time = /^@default\((?:dbgenerated\("')?"?(\d{4}-\d\d-\d\d)T?(\d\d:\d\d:\d\d)/.exec(attribute);
  if (time) return `@default(${time[1]} ${time[2]})`;
  return attribute
    .replace(/^(@default\(-?\d+)(?:\.(\d*?)0*)?\)$/, '$1.$2)')
    .replace(/^(@@(?:index|unique|id|fulltext)\()(?:fields:)?(\w+)(?=[,)])/, '$1[$2]')
    .replace(/^(@@\w+\()fields:/, '$1')
    .replace(/^(@@?map\()name:/, '$1');
}

/** The same for two lines of a model that say the same. */
export function meaningOf(code: string): string {
  const parts = code
    .split(/\s(?=@)/)
    .map((part) =>
      part.replace(/"(?:[^"\\]|\\.)*"|\s+/g, (own) => (/^"(?!'\d)/.test(own) ? own : own.replace(/\s/g, ''))),
    );
  const isOptional = !!parts[0]?.endsWith('?');
  return parts
    .map((part) => attributeMeaning(part, isOptional))
    .sort()
    .join();
}
