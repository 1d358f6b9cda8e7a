import { expect, test } from 'vitest';
import { PROBE_LIMITS } from '../../src/report/limits.js';
import { parseSspAddress, type SspAddress } from '../../src/ssp/address.js';
import { fetchReportText, type SspRequest } from '../../src/ssp/client.js';
import { readLogin } from '../../src/ssp/login.js';
import { tempFile } from '../support/fake-host.js';
import { flood, scriptedServer } from '../support/tcp.js';

const RECORD = 'general||hostname|Host Name|hp1';
const OPEN = '* OK SSP ready\n';
const GUARDED = '*-OK SSP ready\n* AUTHREQ Who are you?\n';
const CLASSLIST = '* OK General,hardware,software\n';
const login = { username: 'ops', password: 'open sesame' };

function fetchFrom({ address }: { address: SspAddress }, more: Partial<SspRequest> = {}) {
  return fetchReportText({
    address,
    login: undefined,
    classes: ['general', 'device', 'netif'],
    timeoutMillis: 25_000,
    limits: PROBE_LIMITS,
    ...more,
  });
}

test("logs in, and asks for the classes that the server has in the server's spelling", async () => {
  const server = await scriptedServer(GUARDED, { AUTH: '* OK\n', CLASSLIST, SEND: `* START\n${RECORD}\n* OK\n` });
  expect(await fetchFrom(server, { login })).toBe(`${RECORD}\n`);
  expect(server.heard.slice(0, 3)).toEqual(['AUTH PASSWORD ops open sesame', 'CLASSLIST', 'SEND General,hardware']);
});

test('keeps the password from a server that does not ask for it', async () => {
  const server = await scriptedServer(OPEN, { CLASSLIST, SEND: '* START\n* OK\n' });
  expect(await fetchFrom(server, { login })).toBe('');
  expect(server.heard.join()).not.toContain('sesame');
});

test.each([
  ['CRLF and Latin-1', Buffer.from(`* START\r\n${RECORD}é\r\n*-OK one\r\n* OK two\r\n`, 'latin1')],
  ['no START', `${RECORD}é\n* OK\n`],
  ['no framing', `${RECORD}é\n`],
  ['OK first', `* OK here it is\n${RECORD}é\n`],
])('reads a reply with %s', async (_, SEND) => {
  expect(await fetchFrom(await scriptedServer(OPEN, { CLASSLIST, SEND, BYE: '* BYE\n' }))).toBe(`${RECORD}é\n`);
});

test.each<[string, Parameters<typeof scriptedServer>[1], RegExp]>([
  ['SSH-2.0-x\x1b\n', {}, /^127.0.0.1:\d+: the server answered "SSH-2.0-x\\u001b"$/],
  ['* DENIED go away\n', {}, /answered "\* DENIED go away"/],
  [GUARDED, { AUTH: '* NO bad: AUTH PASSWORD ops open sesame\n' }, /answered "\* NO bad: AUTH PASSWORD ops \*\*\*"/],
  [OPEN, { CLASSLIST: '* OK patch\n' }, /none of these classes, only "patch"/],
  [OPEN, { CLASSLIST, SEND: `* START\n${RECORD}\n* FAIL disk\n` }, /answered "\* FAIL disk"/],
  [OPEN, { CLASSLIST, SEND: `* START\n${RECORD}\n* BYE\n` }, /answered "\* BYE"/],
  [OPEN, { CLASSLIST, SEND: (socket) => socket.end(`* START\n${RECORD}\n`) }, /before the report was complete/],
  [OPEN, { CLASSLIST, SEND: flood('x') }, /a line is longer than the limit/],
  [OPEN, { CLASSLIST, SEND: flood(`${'x'.repeat(999)}\n`) }, /larger than the limit of 8388608 bytes/],
  [OPEN, { CLASSLIST: flood('*-OK more\n') }, /more than the limit of 50000 lines/],
])('bad server %# is a failure that shows the cause', async (greeting, replies, message) => {
  await expect(fetchFrom(await scriptedServer(greeting, replies), { login })).rejects.toThrow(message);
});

test('says when a login is needed, and gives up on a silent server', async () => {
  await expect(fetchFrom(await scriptedServer(GUARDED, {}))).rejects.toThrow('wants a login');
  await expect(fetchFrom(await scriptedServer('', {}), { timeoutMillis: 50 })).rejects.toThrow(
    'no complete report within 50 ms',
  );
});

test('addresses', () => {
  expect(['hp1', 'hp1:7', '::1', '[::1]:7'].map(parseSspAddress)).toEqual([
    { host: 'hp1', port: 11967 },
    { host: 'hp1', port: 7 },
    { host: '::1', port: 11967 },
    { host: '::1', port: 7 },
  ]);
  expect(() => parseSspAddress('ops:secret@hp1')).toThrow(/^expected HOST or HOST:PORT, with no login$/);
  expect(() => parseSspAddress('hp1:0')).toThrow('from 1 to 65535');
});

test('a login cannot carry a second command', () => {
  expect(readLogin('ops', tempFile('\ufeffopen sesame\r\n'))).toEqual(login);
  expect(() => readLogin('ops', tempFile('a\nSEND software'))).toThrow(/the password alone, on one line$/);
  expect(() => readLogin('ops\nBYE', tempFile('a'))).toThrow('one word');
  expect(() => readLogin('ops', undefined)).toThrow('both a user name and a password file');
});
