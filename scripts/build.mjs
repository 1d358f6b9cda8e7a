// Fills dist/. It is plain JavaScript because npm runs it, through prepare.mjs, on any Node.js that installs from git.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import process from 'node:process';
import { bundleCommand } from './bundle.mjs';

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });
await bundleCommand({ outdir: 'dist/cli', packages: 'external' });
chmodSync('dist/bin.cjs', 0o755);
