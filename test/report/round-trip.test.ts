import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CLASS_NAMES } from '../../src/report/classes.js';
import { reportFamilies } from '../../src/report/families.js';
import { reportSchema } from '../../src/report/json-schema.js';
import { writeJson } from '../../src/report/json.js';
import { parseReport } from '../../src/report/parse.js';
import { writePretty } from '../../src/report/pretty/index.js';
import { writeRecords } from '../../src/report/write-records.js';
import { reportOf } from './arbitraries.js';

const RUNS = { seed: 11967, numRuns: 100 };
const published = JSON.parse(readFileSync(new URL('../../docs/report.schema.json', import.meta.url), 'utf8'));
const validate = new Ajv().compile(published);

describe.each(CLASS_NAMES)('%s', (name) => {
  test('reads back equal from records', async () => {
    const separators = fc.constantFrom('|', ' | ', '\t', ';;');
    await fc.assert(
      fc.asyncProperty(reportOf(name), separators, async (report, separator) => {
        const parsed = await parseReport(writeRecords(report, separator), 'f', separator);
        expect(parsed).toStrictEqual({ report, skippedCount: 0, problems: [] });
      }),
      RUNS,
    );
  });

  test('reads back equal from JSON that meets the published schema', async () => {
    await fc.assert(
      fc.asyncProperty(reportOf(name), async (report) => {
        const json = writeJson(report);
        expect(validate(JSON.parse(json)) || validate.errors).toBe(true);
        expect((await parseReport(json, 'f')).report).toStrictEqual(report);
      }),
      RUNS,
    );
  });

  test('gives sound metrics and text, whatever is missing', async () => {
    await fc.assert(
      fc.asyncProperty(reportOf(name), async (report) => {
        const families = await reportFamilies({ report, skippedCount: 0 });
        expect(new Set(families.map(({ metric }) => metric.name)).size).toBe(families.length);
        expect(families.flatMap(({ samples }) => samples).filter(({ value }) => !Number.isFinite(value))).toEqual([]);
        expect(writePretty(report)).not.toMatch(/undefined|NaN|\[object/);
      }),
      RUNS,
    );
  });
});

test('the published schema is current, and refuses a wrong type', () => {
  expect(published, 'run npm run generate').toEqual(reportSchema());
  expect(validate({ version: 1, partition: [{ sizeBytes: '1 GB' }] })).toBe(false);
});

test('no value can start a field or a record', () => {
  const hostile = fc.string({ unit: fc.constantFrom(...'a|:\n\r\t\x1b\x85\u2028') });
  fc.assert(
    fc.property(hostile, fc.constantFrom('|', '::', '|:|', '\t'), (text, separator) => {
      const written = writeRecords({ kernel: [{ name: `n${text}`, label: text, value: 'end' }] }, separator);
      expect(written.slice(0, -1).split(separator).slice(4)).toEqual(['end']);
      expect(written.slice(0, -1).replaceAll(separator, '')).not.toMatch(/[\p{Cc}\u2028]/u);
    }),
    { ...RUNS, numRuns: 500 },
  );
});
