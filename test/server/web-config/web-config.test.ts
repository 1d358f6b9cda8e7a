import { describe, expect, it } from 'vitest';
import { UsageError } from '../../../src/config/usage-error.js';
import { RateLimiter } from '../../../src/server/web-config/rate-limiter.js';
import { authority, hashOf, MUTUAL_TLS, serverPair, TLS_FILES, webConfigFolder } from '../../support/web-config.js';
import { createWebServer, startWebServer } from '../../support/web.js';

function refusalOf(config: object | string): string {
  const { flag, folder } = webConfigFolder(config, { 'other.key': authority.server().key });
  try {
    createWebServer([flag]);
  } catch (error) {
    if (error instanceof UsageError) return error.message.replaceAll(`${folder}/`, '');
  }
  return 'no usage error';
}

const tls = (more: object) => ({ tls_server_config: { ...TLS_FILES, ...more } });
const headers = (values: object) => ({ http_server_config: { headers: values } });

describe('a bad web config', () => {
  it.each([
    ['basic_auth_user:\n  a: b\n', 'web.yml:1: unknown key "basic_auth_user" in the web config; did you mean'],
    ['a: [', 'web.yml:1: not valid YAML'],
    [tls({ client_auth: 'RequireAndVerifyClientCert' }), 'web.yml:4: unknown key "client_auth"'],
    [tls({ client_auth_type: 'Require' }), 'web.yml:4: client_auth_type: expected one of NoClientCert'],
    [tls({ client_auth_type: 'RequireAndVerifyClientCert' }), 'needs client_ca or client_ca_file'],
    [tls({ client_ca_file: 'ca.crt' }), 'client_auth_type must be set'],
    [tls({ client_allowed_sans: ['a'] }), 'client_auth_type must be set'],
    [tls({ ...MUTUAL_TLS, client_allowed_sans: [] }), 'every client would be refused'],
    [tls({ ...MUTUAL_TLS, client_ca_file: 'server.key' }), 'client_ca_file: found no certificate'],
    [tls({ client_ca: authority.cert + authority.cert.slice(0, 99) }), 'certificate 2 is damaged or cut short'],
    [tls({ cert_file: 'gone.crt' }), 'web.yml:2: cert_file: gone.crt: no such file or directory'],
    [tls({ cert_file: '.' }), 'not a regular file'],
    [tls({ key_file: '' }), 'needs key or key_file'],
    [tls({ key_file: 'other.key' }), 'the key does not belong to the certificate'],
    [tls({ key_file: 'server.crt' }), 'found no private key'],
    [{ tls_server_config: { min_version: 'TLS13' } }, 'needs cert or cert_file'],
    [tls({ min_version: 'TLS14' }), 'expected one of TLS10, TLS11, TLS12, TLS13'],
    [tls({ min_version: 'TLS13', max_version: 'TLS12' }), 'max_version is below min_version'],
    [tls({ cipher_suites: ['TLS_RSA_WITH_RC4_128_SHA'] }), 'web.yml:5: cipher_suites: expected one of'],
    [tls({ curve_preferences: ['CurveP257'] }), 'curve_preferences: expected one of'],
    [{ basic_auth_users: { ann: null } }, 'user "ann": expected a bcrypt hash'],
    [{ basic_auth_users: { ann: hashOf('x').replace('$04$', '$31$') } }, 'cost from 4 to 20'],
    [{ basic_auth_users: ['ann'] }, 'must be a mapping'],
    [{ http_server_config: { http2: 'maybe' } }, 'http2: expected true or false'],
    [headers({ Server: 'x' }), 'unknown key "Server"'],
    [headers({ 'X-Frame-Options': 'allow' }), 'expected one of deny, sameorigin'],
    [headers({ 'X-XSS-Protection': 'a\r\nb: c' }), 'expected printable ASCII'],
    [{ rate_limit: { interval: '1s' } }, 'burst must be at least 1'],
    [{ rate_limit: { interval: 'often', burst: 1 } }, 'expected a duration'],
  ])('%# is refused: $1', (config, message) => {
    expect(refusalOf(config)).toContain(message);
  });

  it('is refused where it is missing or too large', () => {
    expect(() => createWebServer(['--web.config.file=/nonexistent.yml'])).toThrow('/nonexistent.yml: no such file');
    expect(refusalOf('#'.repeat(2 ** 20 + 1))).toContain('larger than the limit');
  });

  it('is refused without showing a secret', () => {
    expect(refusalOf({ basic_auth_users: { ann: 'hunter2' } })).toMatch(/^web.yml:2: (?!.*hunter2)/);
    expect(refusalOf(tls({ key_file: serverPair.key }))).toBe(
      'web.yml:3: key_file: expected the name of a file, not its content',
    );
  });
});

describe('a web config', () => {
  it.each(['', 'tls_server_config: {}\nbasic_auth_users:\nrate_limit:\n  interval: 0\n'])(
    'that sets nothing leaves plain HTTP: %j',
    async (text) => {
      const { get } = await startWebServer([webConfigFolder(text).flag]);
      expect((await get('/metrics')).status).toBe(200);
    },
  );

  it('is read as Windows saves it, and so are its certificates', async () => {
    const saved = (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
    const config = saved('tls_server_config:\n  cert_file: server.crt\n  key_file: server.key\n');
    const files = { 'server.crt': saved(serverPair.cert), 'server.key': saved(serverPair.key) };
    const { get } = await startWebServer([webConfigFolder(config, files).flag]);
    expect((await get('/metrics', { ca: authority.cert })).status).toBe(200);
  });

  it('adds its headers to every reply', async () => {
    const config = headers({ 'X-Frame-Options': 'DENY', 'Content-Security-Policy': 'a;\nb\n', 'X-XSS-Protection': '' });
    const { get } = await startWebServer([webConfigFolder(config).flag]);
    for (const path of ['/metrics', '/missing']) {
      const reply = await get(path);
      expect(reply.headers).toMatchObject({ 'x-frame-options': 'deny', 'content-security-policy': 'a; b' });
      expect(reply.headers).not.toHaveProperty('x-xss-protection');
    }
  });

  it('limits the rate of everything but the health checks', async () => {
    const { get } = await startWebServer([webConfigFolder({ rate_limit: { interval: '1h', burst: 2 } }).flag]);
    const statuses = [];
    for (const path of ['/metrics', '/-/ready', '/metrics', '/metrics', '/-/healthy']) {
      statuses.push((await get(path)).status);
    }
    expect(statuses).toEqual([200, 200, 200, 429, 200]);
  });
});

it('the rate limiter earns one request an interval, up to the burst', () => {
  const limiter = new RateLimiter();
  const waits = [0, 0, 0, 250, 1000, 1000, 9000, 9000, 9000].map((nowMillis) =>
    limiter.take({ intervalMillis: 1000, burst: 2 }, nowMillis),
  );
  expect(waits).toEqual([0, 0, 1000, 750, 0, 1000, 0, 0, 1000]);
});
