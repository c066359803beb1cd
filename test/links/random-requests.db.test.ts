import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Json, serve } from '../support/api.js';
import { fixture } from '../support/files.js';
import { Workshop, workshopStep } from '../support/workshop.js';

const api = await serve(fixture('workshop'));

test('random requests leave every table as the in-memory model has it', async () => {
  let shop = new Workshop();
  const succeeded = new Set<string>();
  for (const steps of fc.sample(fc.array(workshopStep, { minLength: 1, maxLength: 2 }), {
    seed: 41,
    numRuns: 1200,
  })) {
    const query = `mutation { ${steps.map(([field], i) => `f${i}: ${field} { __typename }`).join(' ')} }`;
    let failure;
    try {
      const next = shop.copy();
      for (const [, apply] of steps) {
        apply(next);
        next.sweep();
      }
      shop = next;
      for (const [field] of steps) succeeded.add(field.split('(')[0]);
    } catch (code) {
      failure = code;
    }
    expect((await api.request(query)).errors?.[0].extensions.code, query).toBe(failure);

    const tables = await api.dump();
    tables.Loan = tables.Loan.sort((a, b) => a.crewId - b.crewId || a.position - b.position).map(
      ({ crewId, toolId, days }) => ({ crewId, toolId, days }),
    );
    tables._CrewToSite = tables._CrewToSite.map(({ A, B }: Json) => ({ A: Number(A), B: Number(B) }));
    expect(tables, query).toEqual(shop.tables());
  }
  expect(succeeded.size).toBeGreaterThan(32);
});
