import { rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { licences } from '../../../src/collectors/system/licences.js';
import { UsageError } from '../../../src/config/usage-error.js';
import { readUserFile } from '../../../src/files/user-file.js';
import { honouredLicences, parseLicenceFile } from '../../../src/linux/system/flexlm.js';
import { agentOn, collect, only, settingsFrom } from '../../support/collect.js';
import { fakeHost, lines, tempFile } from '../../support/fake-host.js';

const KEY = 'A1B2C3D4E5F6';
const naming = (path: string) => [`--collector.licenses.file=${path}`];
function read(content: string | Buffer) {
  const path = tempFile(content, 'a.lic');
  // As at the agent's start, which refuses a bad file.
  licences.create(settingsFrom(naming(path)));
  return honouredLicences([parseLicenceFile(readUserFile(path, Infinity), path)]);
}
const seatsOf = (...texts: string[]) => read(lines(...texts)).map(({ seats }) => seats);

const FILE = lines(
  'SERVER box 0011aabbccdd 27000',
  'VENDOR acmed',
  '# FEATURE old acmed 1.0 1-jan-2001 9 \\',
  `FEATURE cad acmed 2.0 31-DEC-2030 10 ${KEY} ISSUER="Société \\`,
  `\tAcme" ISSUED=1-jan-2030 SN=77 SIGN="${KEY} \\ `,
  `\t${KEY}"`,
  `INCREMENT cad acmed 2.0 31-dec-2030 5 SIGN=${KEY}`,
  'INCREMENT cad acmed 2.0 \\',
  `  28-feb-2031 2 SIGN=${KEY}`,
  `FEATURE view acmed 1.0 permanent uncounted HOSTID=0011aabbccdd SIGN=${KEY}`,
);

test('adds up the seats that end on one day, and gives a permanent licence no expiry', async () => {
  const { series } = await collect(licences, {}, naming(tempFile(FILE)));
  const cad = (day: string) => `{expires="${day}",feature="cad",vendor="acmed",version="2.0"}`;
  expect(series).toEqual({
    [`sysinfo_license_info${cad('2030-12-31')}`]: 1,
    [`sysinfo_license_seats${cad('2030-12-31')}`]: 15,
    [`sysinfo_license_expiry_timestamp_seconds${cad('2030-12-31')}`]: Date.UTC(2031, 0, 1) / 1000,
    [`sysinfo_license_info${cad('2031-02-28')}`]: 1,
    [`sysinfo_license_seats${cad('2031-02-28')}`]: 2,
    [`sysinfo_license_expiry_timestamp_seconds${cad('2031-02-28')}`]: Date.UTC(2031, 2, 1) / 1000,
    'sysinfo_license_info{expires="permanent",feature="view",vendor="acmed",version="1.0"}': 1,
  });
});

test('keeps the attributes, but neither key nor signature', () => {
  const found = read(FILE);
  expect(found[0]).toMatchObject({
    issuer: 'Société Acme',
    serial: '77',
    issuedAtSeconds: Date.UTC(2030, 0, 1) / 1000,
    isNodeLocked: false,
  });
  expect(found[3]).toMatchObject({ hostId: '0011aabbccdd', isNodeLocked: true, seats: Infinity });
  expect(JSON.stringify(found)).not.toContain(KEY);
});

test('reads a file from Windows alike', () => {
  const crlf = FILE.replaceAll('\n', '\r\n');
  expect(read(Buffer.from(`\ufeff${crlf}`, 'utf16le'))).toEqual(read(FILE));
  expect(read(Buffer.from(crlf, 'latin1'))).toEqual(read(FILE));
});

test.each(['1-jan-0', '01-jan-0000', '1-jan-1900', 'PERMANENT'])('%s never expires', (date) => {
  expect(read(`FEATURE a v 1 ${date} 1`)).toMatchObject([{ expiresAtSeconds: Infinity }]);
});

test('of counted FEATURE lines only one holds, while INCREMENT lines add', () => {
  expect(seatsOf('FEATURE a v 1 permanent 4', 'FEATURE a v 1 permanent 5', 'INCREMENT a v 1 permanent 6')).toEqual([
    4, 6,
  ]);
  expect(seatsOf('FEATURE a v 1 permanent 4', 'FEATURE a v 2 permanent 5', 'FEATURE a other 1 permanent 6')).toEqual([
    5, 6,
  ]);
  expect(seatsOf('FEATURE a v 1 permanent 0 HOSTID=1', 'FEATURE a v 1 permanent 5')).toEqual([Infinity, 5]);
});

test('a line that was pasted twice counts once', () => {
  expect(seatsOf(...['A', 'A', 'B'].map((sign) => `INCREMENT a v 1 permanent 4 SIGN=${sign}`))).toEqual([4, 4]);
});

test('a line goes on without a backslash, but not into the text of a mail', () => {
  expect(read(FILE.replace(/(Société|SIGN="\w+) \\ ?/g, '$1'))).toEqual(read(FILE));
  const grant = 'INCREMENT a v 1 permanent 4';
  expect(seatsOf(grant, '\tSIGN=A', grant, '\tSIGN=B', 'Kind "regards')).toEqual([4, 4]);
  expect(seatsOf(grant, 'INCREMENT a v 1 permanent 5', 'SUPERSEDE ISSUED=1-jan-2030')).toEqual([5]);
  expect(() => read(lines(`${grant} SIGN="A`, `${grant} SIGN="B`))).toThrow(':1: a quotation mark is not closed');
});

test('SUPERSEDE replaces the lines that were issued earlier', () => {
  const old = ['INCREMENT a v 1 1-jan-2030 1 ISSUED=1-jan-2029', 'INCREMENT b v 1 1-jan-2030 2'];
  expect(seatsOf(...old, 'INCREMENT a v 1 1-jan-2031 3 SUPERSEDE ISSUED=1-jan-2030')).toEqual([2, 3]);
  expect(seatsOf(...old, 'INCREMENT c v 1 1-jan-2031 3 SUPERSEDE="a b" ISSUED=1-jan-2030')).toEqual([3]);
});

test.each([
  [`FEATURE a v 1 31-feb-2030 1 ${KEY}`, /a\.lic:2: the expiry date/],
  [`FEATURE a v 1 2030-12-31 1 ${KEY}`, /a\.lic:2: the expiry date/],
  [`FEATURE a v 1 permanent ${KEY}`, /a\.lic:2: the number of seats/],
  [`FEATURE a v 1 \\\n ${KEY} 1`, /a\.lic:2: the expiry date/],
  [`FEATURE a v SIGN=${KEY} permanent 1`, /a\.lic:2: the feature, vendor and version/],
  [`INCREMENT a v ${KEY}`, /a\.lic:2: expected a feature, vendor/],
  [`FEATURE a v 1 permanent 1 SIGN="${KEY}`, /a\.lic:2: a quotation mark is not closed/],
  [`FEATURE a v 1 permanent 1 ${KEY} \\`, /a\.lic:2: the file ends in the middle/],
  [`FEATURE vué v 1 permanent 1 ${KEY}`, /a\.lic:2: .* ASCII characters/],
  [`\x1b[31mFEATURE a v 1 permanent 1 ${KEY}`, /a\.lic:2: a control character/],
  ['USE_SERVER', /a\.lic: no FEATURE or INCREMENT line/],
  ['#'.repeat(4 * 2 ** 20), /a\.lic: larger than the limit/],
])('refuses a bad file without quoting it (%#)', (line, message) => {
  const attempt = () => read(lines('VENDOR v', line));
  expect(attempt).toThrow(UsageError);
  expect(attempt).toThrow(message);
  expect(attempt).not.toThrow(KEY);
});

test('refuses a missing file at start', () => {
  expect(() => agentOn([licences], fakeHost(), naming('/no/such.lic'))).toThrow('/no/such.lic: no such file');
});

test('picks up a renewal, and keeps the last good seats while the file is bad or gone', async () => {
  const path = tempFile('FEATURE a v 1 1-jan-2030 1');
  const agent = agentOn([licences], fakeHost(), naming(path));
  const state = async () => {
    const { series, errorCount } = await agent.collect();
    return { seats: Object.values(only(series, /seats/)), errorCount };
  };
  expect(await state()).toEqual({ seats: [1], errorCount: 0 });
  writeFileSync(path, 'FEATURE a v 1 1-jan-2031 20');
  expect(await state()).toEqual({ seats: [20], errorCount: 0 });
  writeFileSync(path, `FEATURE a v 1 ${KEY} 3`);
  expect(await state()).toEqual({ seats: [20], errorCount: 1 });
  expect(await state()).toEqual({ seats: [20], errorCount: 2 });
  rmSync(path);
  expect(await state()).toEqual({ seats: [20], errorCount: 3 });
  writeFileSync(path, 'FEATURE a v 1 1-jan-2032 300');
  expect(await state()).toEqual({ seats: [300], errorCount: 3 });
  expect(agent.logs.join()).not.toContain(KEY);
});
