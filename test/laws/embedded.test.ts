import { testLaws } from './suite.js';

testLaws([
  { seed: 1, on: 'sqlite', steps: 60 },
  { seed: 2, on: 'sqlite', steps: 60 },
  { seed: 3, on: 'sqlite', steps: 60 },
  { seed: 4, on: 'sqlite', alsoOn: 'pglite', steps: 50 },
  { seed: 5, on: 'pglite', steps: 50 },
]);
