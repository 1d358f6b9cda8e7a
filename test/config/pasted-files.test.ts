// Files as templates, vendors' instructions and other programs leave them.
import { compareSync, hashSync } from 'bcryptjs';
import { describe, expect, test } from 'vitest';
import { licences } from '../../src/collectors/system/licences.js';
import { textfile } from '../../src/collectors/textfile/textfile.js';
import { parseYaml } from '../../src/config/yaml.js';
import { withoutCredentials } from '../../src/linux/parse/inventory-text.js';
import { parseHeadersFile } from '../../src/otlp/transport/headers.js';
import { parseReport } from '../../src/report/parse.js';
import { parsePasswordHash } from '../../src/server/web-config/passwords.js';
import { parseServerConfig } from '../../src/ssp/server-config.js';
import { collect, only, settingsFrom } from '../support/collect.js';
import { lines, tempFile } from '../support/fake-host.js';

test.each(['web.listen-address', 'ssp.listen-address'])('%s without a value is refused', (key) => {
  expect(() => settingsFrom([`--config.file=${tempFile(`${key}:\n`)}`])).toThrow(`:1: ${key} has no value`);
});

test('YAML may end with empty documents, but not with a second full one', () => {
  expect(parseYaml('a: 1\n---\n# the end\n--- \n', 'f')).toEqual(parseYaml('a: 1\n', 'f'));
  expect(() => parseYaml('a: 1\n---\nb: 2\n---\n', 'f')).toThrow('only one document');
});

test('a bcrypt hash may have spare bits in its salt, and space around it', () => {
  // The last digit of a salt is one of . O e u. P is O with a spare bit.
  const hash = hashSync('secret', '$2b$04$abcdefghijklmnopqrstuO');
  expect(compareSync('secret', parsePasswordHash(`${hash.replace('stuO', 'stuP')} `))).toBe(true);
});

describe("SSP's config", () => {
  const config = (...settings: string[]) => parseServerConfig(lines('Allow=10.0.0.1 # near', ...settings), 'f');

  test.each([
    [[], ['10.0.0.1']],
    [['Auth=host,user'], ['10.0.0.1']],
    [['Auth=user'], []],
  ])('with %j lets %j in without a login', (auth, allowed) => {
    expect(config(...auth, 'User=ops secret').allowed).toEqual(allowed);
  });

  test('keeps a # in a password', () => {
    expect(config('Auth=user', 'User=ops number #9').passwords.get('ops')).toBe('number #9');
  });
});

test.each([
  'Authorization=Basic%20abc,X-Scope-OrgID=team',
  'export OTEL_EXPORTER_OTLP_HEADERS="Authorization=Basic%20abc,X-Scope-OrgID=team"',
  'Authorization: Basic abc\nX-Scope-OrgID=team',
])('a headers file may hold %j', (text) => {
  expect(parseHeadersFile(`${text}\n`, 'f')).toEqual({ authorization: 'Basic abc', 'x-scope-orgid': 'team' });
});

test.each([
  ['ipp://host/printers/a@b', 'ipp://host/printers/a@b'],
  ['ipp://me:secret@host:631/printers/a@b', 'ipp://host:631/printers/a@b'],
  ['lpd://host/a@b', 'lpd://host/a@b'],
  ['lpd://me:se/cret@host/a', 'lpd://host/a'],
  ['lpd://me:s@e/cret@host/a', 'lpd://host/a'],
])('the printer %s is at %s', (uri, shown) => {
  expect(withoutCredentials(uri)).toBe(shown);
});

describe('licences', () => {
  const seats = async (...files: string[]) => {
    const { series } = await collect(
      licences,
      {},
      files.map((text) => `--collector.licenses.file=${tempFile(text)}`),
    );
    return Object.values(only(series, /seats/));
  };
  const on = (hostId: string) => lines(`SERVER keys ${hostId}`, 'INCREMENT cad d 1.0 permanent 5 SIGN=AA');

  test('count a line once for each server that has it', async () => {
    expect([await seats(on('a1'), on('A1')), await seats(on('a1'), on('b2'))]).toEqual([[5], [10]]);
  });

  test.each([
    ['sort=99', 9],
    ['sort=first', 9],
    ['sort=101', 3],
  ])('take a second FEATURE line with %s to give %i seats', async (sort, count) => {
    const text = lines('FEATURE cad d 1.0 permanent 3 SIGN=AA', `FEATURE cad d 1.0 permanent 9 ${sort} SIGN=BB`);
    expect(await seats(text)).toEqual([count]);
  });
});

describe('a saved report', () => {
  const host = (name: string) => lines(`general||hostname|Host name|${name}`);

  test.each(['partition|name|/dev/sda1|sda1|sda1|1||||||||53', 'filesys|prop|/|sizebytes|Bytes|53'])(
    'that ends in %s without a line break is named as cut short',
    async (last) => {
      const { report, problems } = await parseReport(host('a') + last, 'f');
      expect([report, problems]).toEqual([
        { general: { hostName: 'a' } },
        [expect.stringMatching(/^f:2: .*cut short/)],
      ]);
    },
  );

  test('of two hosts gives the first, and says so', async () => {
    const { report, problems } = await parseReport(host('a') + host('b') + lines('general||numcpu|CPUs|4'), 'f');
    expect([report, problems]).toEqual([
      { general: { hostName: 'a' } },
      [expect.stringMatching(/^f:2: a second report/)],
    ]);
  });

  test.each([
    ['sda1|1|||||SWAP', undefined],
    ['sda|1|||||SWAP', 'sda'],
    ['sda1|1||||||||||||||+|sda', 'sda'],
  ])('with a partition record that goes on with %s has the disk %s', async (rest, disk) => {
    const { report } = await parseReport(lines(`partition|name|/dev/sda1|sda1|${rest}`), 'f');
    expect(report.partition?.map((each) => [each.number, each.disk])).toEqual([[1, disk]]);
  });
});

test.each(['a\rb', 'a\0b', `é${'日'.repeat(300)}`])('a text file keeps the label value %j', async (value) => {
  const folder = tempFile(`t{v="${value}"} 1\r\nu 2\r\n`, 'a.prom').replace('/a.prom', '');
  const { series } = await collect(textfile, {}, [`--collector.textfile.directory=${folder}`]);
  expect(only(series, /^[tu]|error/)).toEqual({ [`t{v="${value}"}`]: 1, u: 2, node_textfile_scrape_error: 0 });
});
