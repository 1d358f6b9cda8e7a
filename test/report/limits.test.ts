import { expect, test } from 'vitest';
import { MAX_REPORT_LABEL_CHARACTERS, MAX_REPORT_SERIES } from '../../src/report/bounded-sink.js';
import { MAX_MEMORY_FIELDS, reportFamilies } from '../../src/report/families.js';
import { PROBE_LIMITS } from '../../src/report/limits.js';
import type { Report } from '../../src/report/model.js';
import { parseReport } from '../../src/report/parse.js';

const { maxLines, maxValues } = PROBE_LIMITS;
const parse = (text: string) => parseReport(text, 'f', '|', PROBE_LIMITS);
const withExtra = (json: string) => `{"version": 1, "general": {"osName": "AIX"}, "extra": ${json}}`;

async function counts(report: Report) {
  const families = await reportFamilies({ report, skippedCount: 0 });
  const samplesOf = (name: string) => families.find(({ metric }) => metric.name === name)?.samples ?? [];
  return {
    provided: samplesOf('sysinfo_device_provides_info').length,
    omitted: samplesOf('sysinfo_report_omitted_items')[0]?.value,
  };
}

test.each([
  ['lines', '\n'.repeat(maxLines + 1), 'f: more than the limit of 50000 lines'],
  ['nested lists', withExtra('['.repeat(maxLines)), 'f: more than the limit of 50000 objects and lists'],
  ['nested objects', withExtra('{"a":'.repeat(maxLines)), 'f: more than the limit of 50000 objects and lists'],
  ['values', withExtra(`[${'0,'.repeat(maxValues)}0]`), 'f: more than the limit of 500000 values'],
])('too many %s are refused', async (_, text, message) => {
  await expect(parse(text)).rejects.toThrow(message);
});

test('JSON may nest as deep as its limit', async () => {
  const depth = maxLines - 2;
  expect((await parse(withExtra('['.repeat(depth) + ']'.repeat(depth)))).report).toEqual({
    general: { osName: 'AIX' },
  });
});

test('a long name that labels many series is cut off', async () => {
  const name = 'n'.repeat(MAX_REPORT_LABEL_CHARACTERS / 10);
  const provides = Array.from({ length: 30_000 }, (_, index) => `sd${index}`);
  // The name fits nine times with the other labels, and the device's own series takes one.
  expect(await counts({ device: [{ name, provides }] })).toEqual({ provided: 8, omitted: 30_000 - 8 });
});

test('repeats count towards the cap on series', async () => {
  const provides = Array<string>(MAX_REPORT_SERIES + 5).fill('sda');
  expect(await counts({ device: [{ name: 'd', provides }] })).toEqual({ provided: 1, omitted: 6 });
});

test('a report cannot bring any number of metric names', async () => {
  const memory = Array.from({ length: MAX_MEMORY_FIELDS + 3 }, (_, index) => ({ name: `f${index}`, pages: 1 }));
  expect((await counts({ memory })).omitted).toBe(3);
});
