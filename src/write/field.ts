import { DeniedError } from '../access/denials.js';
import { apply, CONCERNS } from './apply.js';
import { Checks } from './rows/checks.js';
import { HeldHandles } from './rows/held-handles.js';
import type { Writer, WriteSettings } from './rows/writer.js';

/** Runs one mutation field's work, and then all that the concerns leave for its end. */
export async function writeField<Result>(
  settings: WriteSettings,
  work: (writer: Writer) => Promise<Result>,
): Promise<Result & Writer['outcome']> {
  const states = new Map<unknown, unknown>();
  const writer: Writer = {
    ...settings,
    apply: (change) => apply(writer, change),
    checks: new Checks(),
    handles: new HeldHandles(),
    outcome: { orphansDeleted: 0 },
    stateOf<State>(kind: new () => State) {
      if (!states.has(kind)) states.set(kind, new kind());
      return states.get(kind) as State;
    },
  };
  try {
    const result = await work(writer);
    for (const concern of CONCERNS) {
      if (!concern.atFieldEnd) continue;
      await writer.checks.passed();
      await concern.atFieldEnd(writer);
    }
    await writer.checks.passed();
    return { ...result, ...writer.outcome };
  } catch (error) {
    return writer.checks.failWith(error).catch((first: unknown) => {
      if (first instanceof DeniedError) writer.access.report(...first.rules);
      throw first;
    });
  }
}
