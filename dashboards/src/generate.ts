// Writes the dashboards, the rules file and the chart's copies. With --check it only fails where one is stale.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DASHBOARD_FOLDERS, generatedFiles } from './files.js';

process.chdir(fileURLToPath(new URL('../..', import.meta.url)));

const files = generatedFiles();
const outdated = [...files].filter(([path, text]) => !existsSync(path) || readFileSync(path, 'utf8') !== text);
const leftOver = DASHBOARD_FOLDERS.filter((folder) => existsSync(folder))
  .flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`))
  .filter((path) => path.endsWith('.json') && !files.has(path));

if (process.argv.includes('--check')) {
  for (const path of [...outdated.map(([outdatedPath]) => outdatedPath), ...leftOver]) {
    console.error(`${path} is stale: run npx tsx dashboards/src/generate.ts`);
    process.exitCode = 1;
  }
} else {
  for (const [path, text] of outdated) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  for (const path of leftOver) rmSync(path);
}
