// Writes docs/report.schema.json from the tables that the reader and the writer use.
import { writeFileSync } from 'node:fs';
import { format } from 'prettier';
import { reportSchema } from '../src/report/json-schema.js';

const path = new URL('../docs/report.schema.json', import.meta.url);
writeFileSync(path, await format(JSON.stringify(reportSchema()), { parser: 'json', printWidth: 120 }));
