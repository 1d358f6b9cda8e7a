// Writes every generated file. With --check it only fails where one is stale.
import { fileURLToPath } from 'node:url';
import { format } from 'prettier';
import { DASHBOARD_FOLDERS, generatedFiles } from '../dashboards/src/files.js';
import { reportSchema } from '../src/report/json-schema.js';
import { chartFlags } from './chart-flags.js';
import { referencePages } from './reference.js';
import { staleFiles, writeFiles } from './stale-files.js';

const checkout = fileURLToPath(new URL('..', import.meta.url));
const schema = await format(JSON.stringify(reportSchema()), { parser: 'json', printWidth: 120 });
const files = new Map([...referencePages(), ['docs/report.schema.json', schema], chartFlags(), ...generatedFiles()]);
const stale = staleFiles(checkout, files, DASHBOARD_FOLDERS);

if (process.argv.includes('--check')) {
  for (const path of stale.keys()) console.error(`${path} is stale: run npm run generate`);
  if (stale.size > 0) process.exitCode = 1;
} else {
  writeFiles(checkout, stale);
}
