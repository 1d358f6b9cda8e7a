import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createLogger, silentLogger } from '../../src/log/logger.js';
import { servedReports } from '../../src/report/served.js';
import { Access, LOCKOUT_MILLIS, MAX_FAILURES_PER_ADDRESS } from '../../src/ssp/access.js';
import { reportContent } from '../../src/ssp/content.js';
import { parseServerConfig, readServerConfig } from '../../src/ssp/server-config.js';
import { MAX_CONNECTIONS_PER_ADDRESS, SspServer } from '../../src/ssp/server.js';
import { MAX_COMMAND_BYTES, MAX_LINES_BEFORE_LOGIN } from '../../src/ssp/session.js';
import { contextOf, smallHost } from '../report/support.js';
import { lines, tempFile } from '../support/fake-host.js';
import { eventually } from '../support/processes.js';
import { converse, tcpClient } from '../support/tcp.js';

const LOGINS = lines('Auth=user', 'User=ops open sesame');

async function startServer(configText: string, { idleMillis = 60_000, args = [] as string[] } = {}) {
  const logs: string[] = [];
  const logger = createLogger({ level: 'debug', format: 'logfmt', write: (line) => logs.push(line) });
  const content = reportContent(servedReports(contextOf(smallHost(), args)));
  const config = { ...parseServerConfig(configText, 'f'), idleMillis };
  const server = new SspServer({ config, host: '127.0.0.1', port: 0, content, logger });
  const { port } = await server.listen();
  onTestFinished(() => server.close());
  return { port, logs };
}

const codes = (transcript: string) => transcript.match(/^\*[ -]\w+/gm)?.join();

describe('the server', () => {
  test('answers an allowed host in any case and line ending', async () => {
    const { port } = await startServer('Allow=127.0.0.0/8');
    const transcript = await converse(port, 'send General, hardware\r\n\r\nMEMBERS\nNOPE\nBYE\nCLASSLIST\n');
    expect(codes(transcript)).toBe('* OK,* START,* OK,* START,* OK,* ERROR,* BYE');
    expect(transcript).toMatch(/^general\|\|hostname\|Host name\|db1$/m);
    expect(transcript).toMatch(/^device\|cacheinfo\|cpu2\|L1 Data\|64 KB\|/m);
    expect(transcript).toMatch(/^general\|hostname\|hostname\|Host name$/m);
  });

  test('gives no process or socket, and serial numbers only when told to', async () => {
    const { port } = await startServer('Allow=127.0.0.1');
    expect(codes(await converse(port, 'SEND process\nSEND general,socket\nSEND all\nSEND\n'))).toBe(
      `* OK,${'* ERROR,'.repeat(4)}* BYE`,
    );
    expect(await converse(port, 'SEND general\n')).not.toContain('SN4711');
    const telling = await startServer('Allow=127.0.0.1', { args: ['--report.serve-serials'] });
    expect(await converse(telling.port, 'SEND general\n')).toContain('SN4711');
  });

  test('refuses any other host, even one with a password, while logins are off', async () => {
    const { port } = await startServer(lines('Allow=127.0.0.2', 'User=ops pw'));
    expect(await converse(port, 'AUTH PASSWORD ops pw\nSEND general\n')).toBe('* ERROR Access denied\n');
  });

  test('answers nothing before the login, and repeats or logs no password', async () => {
    const { port, logs } = await startServer(LOGINS);
    const transcript = await converse(
      port,
      lines('SEND general', 'AUTH PASSWORD sesame ops', 'AUTH PASSWORD ops open sesame', 'sesame', 'CLASSLIST'),
    );
    expect(codes(transcript)).toBe('*-OK,* AUTHREQ,* AUTHREQ,* ERROR,* OK,* ERROR,* OK,* BYE');
    expect(transcript + logs.join()).not.toContain('sesame');
    expect(logs.join()).toContain('SSP login failed');
  });

  test('hangs up after three failed logins, and shuts the address out after ten', async () => {
    const { port } = await startServer(LOGINS);
    const guesses = `${'AUTH PASSWORD ops guess\n'.repeat(3)}AUTH PASSWORD ops open sesame\n`;
    for (let round = 0; round < 4; round++) {
      expect(codes(await converse(port, guesses))).toBe('*-OK,* AUTHREQ,* ERROR,* ERROR,* ERROR');
    }
    expect(await converse(port, 'AUTH PASSWORD ops open sesame\n')).toBe('* ERROR Too many failed logins\n');
  });

  test('takes only so many lines before a login, and any number after it', async () => {
    const { port } = await startServer(LOGINS);
    const [blank, login] = ['\n'.repeat(MAX_LINES_BEFORE_LOGIN - 1), 'AUTH PASSWORD ops open sesame\n'];
    expect(codes(await converse(port, `${blank}${login}${blank}CLASSLIST\n`))).toBe('*-OK,* AUTHREQ,* OK,* OK,* BYE');
    expect(await converse(port, `${blank}\n${login}`)).toMatch(/password\n\* ERROR No login\n$/);
  });

  test('ends a long line and an idle connection', async () => {
    const { port } = await startServer('Allow=127.0.0.1');
    expect(await converse(port, 'x'.repeat(MAX_COMMAND_BYTES + 1))).toMatch(/\n\* ERROR Line too long\n$/);
    const impatient = await startServer('Allow=127.0.0.1', { idleMillis: 50 });
    expect(await tcpClient(impatient.port).closed).toMatch(/\* BYE Timed out\n$/);
  });

  test('limits connections, and frees a place when one closes', async () => {
    const { port } = await startServer('Allow=127.0.0.1');
    const held = Array.from({ length: MAX_CONNECTIONS_PER_ADDRESS }, () => tcpClient(port));
    await eventually('the greetings', () => held.every(({ received }) => received().startsWith('* OK')));
    expect(await tcpClient(port).closed).toBe('* ERROR Too many connections\n');
    held[0]?.socket.resetAndDestroy();
    await eventually('a free place', async () => (await converse(port, '')).startsWith('* OK'));
  });
});

describe('access', () => {
  test('is by address, network or forward name', async () => {
    const access = new Access(
      { allowed: ['192.0.2.0/25', '2001:db8::1', 'localhost'], passwords: new Map() },
      silentLogger,
    );
    const addresses = ['192.0.2.127', '192.0.2.128', '2001:db8:0::1', '2001:db8::2', '127.0.0.1'];
    expect(await Promise.all(addresses.map((address) => access.allows(address)))).toEqual([
      true,
      false,
      true,
      false,
      true,
    ]);
  });

  test('a lock-out is for one address, and ends', () => {
    vi.useFakeTimers({ toFake: ['performance'] });
    onTestFinished(() => void vi.useRealTimers());
    const access = new Access({ allowed: [], passwords: new Map([['ops', 'pw']]) }, silentLogger);
    for (let count = 0; count < MAX_FAILURES_PER_ADDRESS; count++) expect(access.logIn('a', 'nobody', '')).toBe(false);
    expect([access.logIn('a', 'ops', 'pw'), access.logIn('b', 'ops', 'pw')]).toEqual([false, true]);
    vi.advanceTimersByTime(LOCKOUT_MILLIS);
    expect(access.logIn('a', 'ops', 'pw')).toBe(true);
  });
});

describe('the config file', () => {
  test('has comments, keys in any case, and any encoding', () => {
    const text = lines(
      '# SSP',
      'ALLOW = a.example, 10.0.0.0/8 # lab',
      'allow=::1',
      'Auth=Host,User',
      'User=ops p#w é',
      'Timeout=60',
      'Port=7',
      'SysInfoPath=/opt/x',
    );
    expect(readServerConfig(tempFile(Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')))).toEqual({
      allowed: ['a.example', '10.0.0.0/8', '::1'],
      passwords: new Map([['ops', 'p#w é']]),
      idleMillis: 60_000,
      port: 7,
    });
  });

  test.each([
    ['Auth=host,passwd', /^f:2: Auth=passwd is refused: it needs root/],
    ['Allow=a,@admins', /^f:2: "@admins" is a netgroup/],
    ['Allow=*', /^f:2: expected a host name/],
    ['Allow=10.1', /^f:2: expected a host name/],
    ['Allow=10.0.0.0/33', /^f:2: expected a host name/],
    ['Alow=a', /^f:2: unknown key "Alow".*allow/],
    ['User=secret', /^f:2: expected User=name password$/],
    ['ops secret', /^f:2: expected key=value$/],
    ['Timeout=0', /^f:2: expected a whole number from 1/],
    ['User=ops secret', /^f: no one could get in/],
    ['', /^f: no one could get in/],
  ])('%s is refused', (line, message) => {
    expect(() => parseServerConfig(`#\n${line}\n`, 'f')).toThrow(message);
  });
});
