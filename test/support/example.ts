import { serveCli } from './cli.js';
import { tempFolder } from './files.js';

export const EXAMPLE = ['--config', 'prisma/edgewright.config.ts'];

/** The seeded example, as `npm start` serves it. */
export function serveExample() {
  return serveCli([...EXAMPLE, '--data-dir', tempFolder()]);
}
