/** The kinds of fault that the seeded runs meet, and that `test/api/meeting-features.test.ts` expects to fail. */
export const KNOWN_FAULTS: string[] = ['the hooks were not told what changed'];
