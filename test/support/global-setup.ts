import { execFileSync } from 'node:child_process';

// Tests that start the CLI run the built one, as users do.
export default function build() {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });
}
