// Fills dist/. It is plain JavaScript because npm runs it, through prepare.mjs, on any Node.js that installs from git.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import process from 'node:process';
import { bundleCommand } from './bundle.mjs';
import { noticesFor } from './notices.mjs';

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });
// The library keeps its modules and its imports of packages. The command has them inside, but for on-demand.cts's.
const { metafile } = await bundleCommand({ outdir: 'dist/cli', external: ['yaml', 're2js'] });
writeFileSync('dist/cli/THIRD-PARTY-LICENSES', noticesFor([], Object.keys(metafile.inputs)));
chmodSync('dist/bin.cjs', 0o755);
