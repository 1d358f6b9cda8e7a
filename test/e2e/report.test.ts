import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { sample } from '../report/support.js';
import { only } from '../support/collect.js';
import { seriesIn } from '../support/exposition.js';
import { fakeHost, lines, tempFile } from '../support/fake-host.js';
import { AGENT_BIN, CHECKOUT } from '../support/processes.js';
import { rootArguments } from '../support/tree.js';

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

test('the overview of a live host begins with what needs attention, and no other output has that', () => {
  const { root } = fakeHost({
    '/etc/fstab': lines('/dev/sdb1 /srv ext4 defaults 0 2'),
    '/proc/1/mountinfo': lines('2 1 0:9 / /proc rw - proc proc rw'),
    '/proc/meminfo': lines('MemTotal: 1000 kB', 'MemAvailable: 500 kB'),
  });
  const report = (...args: string[]) => run(['report', ...rootArguments(root), ...args]).stdout;
  expect(report()).toMatch(/^Needs attention\n {2}critical +SysinfoMountMissing +\/srv is in \/etc\/fstab, but is not/);
  const saved = report('--format=json');
  for (const output of [
    saved,
    report('--format=report'),
    report('--class=memory'),
    report(`--infile=${tempFile(saved)}`),
  ]) {
    expect(output).toMatch(/mem/i);
    expect(output).not.toMatch(/attention|SysinfoMountMissing/i);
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
