import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { sample } from '../report/support.js';
import { only } from '../support/collect.js';
import { seriesIn } from '../support/exposition.js';
import { tempFile } from '../support/fake-host.js';
import { AGENT_BIN, CHECKOUT } from '../support/processes.js';

function run(args: string[], input?: string) {
  return spawnSync(AGENT_BIN, args, { encoding: 'utf8', input, maxBuffer: 2 ** 28 });
}

test("this host's report, read back, gives the metrics of a scrape", () => {
  const steady =
    /^(node_memory_MemTotal|node_uname|node_boot|sysinfo_cpu_(cache|model|cores)|sysinfo_partition_(?!used))/;
  const scraped = only(seriesIn(run(['dump']).stdout), steady);
  const report = run(['report', '--format=report', '--repsep=;;']).stdout;
  expect(scraped).toHaveProperty('node_memory_MemTotal_bytes');
  expect(only(seriesIn(run(['dump', '--from-report=-', '--repsep=;;'], report).stdout), steady)).toEqual(scraped);
});

test('everything about this host meets the schema, and reads back without a fault', () => {
  const everything = ['report', '--class=all', '--process-detail=threads,regions,numa,files'];
  const validate = new Ajv().compile(JSON.parse(readFileSync(join(CHECKOUT, 'docs/report.schema.json'), 'utf8')));
  const json = run([...everything, '--format=json']).stdout;
  expect(validate(JSON.parse(json)) || validate.errors).toBe(true);
  for (const saved of [json, run([...everything, '--format=report']).stdout]) {
    expect(run(['report', '--infile=-'], saved)).toMatchObject({
      status: 0,
      stderr: '',
      stdout: expect.stringContaining(hostname()),
    });
  }
});

test('a report that Windows saved gives the same metrics, and its bad line is named', () => {
  const text = `${sample('sysinfo.txt')}general||numcpu||many\n`;
  const clean = run(['dump', '--from-report=-'], text);
  expect(clean.stderr).toBe(
    `sysinfo-exporter: standard input:${text.split('\n').length - 1}: numcpu should be a number, not "many"; skipped\n`,
  );
  const crlf = text.replaceAll('\n', '\r\n');
  for (const bytes of [
    Buffer.from(`\ufeff${crlf}`),
    Buffer.from(`\ufeff${crlf}`, 'utf16le'),
    Buffer.from(crlf, 'latin1'),
  ]) {
    expect(run(['dump', `--from-report=${tempFile(bytes)}`]).stdout).toBe(clean.stdout);
  }
});

test.each([
  [['report', '--class=genral'], /--class: .*"genral".*general/],
  [['report', '--show=nothing-at-all'], /nothing is named/],
  [['report', '--port=1'], /--port needs --host/],
  [['report', '--host=127.0.0.1', '--password=x'], /unknown flag --password/],
  [['report', '--infile=/dev/null'], /\/dev\/null: no records/],
  [['report', '--infile=/dev/zero'], /larger than the limit/],
  [['dump', '--from-report='], /--from-report is empty/],
])('%j is a usage error', (args, message) => {
  expect(run(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});
