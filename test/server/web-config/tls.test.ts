import { once } from 'node:events';
import { Agent, type RequestOptions } from 'node:https';
import { text } from 'node:stream/consumers';
import { connect, type ConnectionOptions } from 'node:tls';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createAuthority } from '../../support/certificates.js';
import { authority, MUTUAL_TLS, serverPair, TLS_FILES, webConfigFolder } from '../../support/web-config.js';
import { heldWork, rawRequest, startWebServer, testCollector, type ServerOptions } from '../../support/web.js';

async function startTls(settings: object, options?: ServerOptions) {
  const config = webConfigFolder({ tls_server_config: settings });
  const web = await startWebServer([config.flag], options);
  return {
    ...web,
    ...config,
    scrape: (options?: RequestOptions) =>
      web.get('/metrics', { ca: authority.cert, ...options }).then(
        ({ status }) => status,
        () => 'refused',
      ),
    async handshake(options?: ConnectionOptions) {
      const socket = connect({ host: '127.0.0.1', port: web.port, ca: authority.cert, ...options });
      onTestFinished(() => void socket.destroy());
      await once(socket, 'secureConnect');
      return socket;
    },
  };
}

function keptConnection(): Agent {
  const agent = new Agent({ keepAlive: true });
  onTestFinished(() => agent.destroy());
  return agent;
}

describe('TLS', () => {
  it.each([
    ['files beside the config', TLS_FILES],
    ['inline text', serverPair],
    ['an RSA key', authority.server({ keyType: 'rsa' })],
  ])('serves with %s, and not in plain text', async (_, settings) => {
    const { scrape } = await startTls(settings);
    expect([await scrape(), await scrape({ ca: undefined })]).toEqual([200, 'refused']);
  });

  it('answers a client that closes its own side after the request', async () => {
    const work = heldWork();
    const { handshake, get } = await startTls(TLS_FILES, { collectors: [testCollector('slow', work.wait)] });
    const reply = text((await handshake()).end(rawRequest('/metrics')));
    await work.begun;
    await get('/-/ready', { ca: authority.cert });
    work.release();
    expect(await reply).toContain('\ntest_slow 1\n');
  });

  it('sends the whole chain', async () => {
    const intermediate = authority.intermediate();
    const { cert, key } = intermediate.server();
    expect(await (await startTls({ cert: cert + intermediate.cert, key })).scrape()).toBe(200);
  });

  it('keeps to the versions', async () => {
    const old = { minVersion: 'TLSv1', maxVersion: 'TLSv1.1', ciphers: 'DEFAULT:@SECLEVEL=0' } as const;
    expect(await (await startTls(TLS_FILES)).scrape(old)).toBe('refused');
    expect(await (await startTls({ ...TLS_FILES, min_version: 'TLS11' })).scrape(old)).toBe(200);
    const newest = await startTls({ ...TLS_FILES, min_version: 'TLS13' });
    expect([await newest.scrape(), await newest.scrape({ maxVersion: 'TLSv1.2' })]).toEqual([200, 'refused']);
    expect((await (await startTls({ ...TLS_FILES, max_version: 'TLS12' })).handshake()).getProtocol()).toBe('TLSv1.2');
  });

  it('keeps to the cipher suites in their order, up to TLS 1.2', async () => {
    const suites = ['TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256', 'TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384'];
    const { handshake, scrape } = await startTls({ ...TLS_FILES, cipher_suites: suites });
    expect((await handshake({ maxVersion: 'TLSv1.2' })).getCipher().standardName).toBe(suites[0]);
    expect(await scrape({ maxVersion: 'TLSv1.2', ciphers: 'ECDHE-ECDSA-AES128-GCM-SHA256' })).toBe('refused');
    expect((await handshake()).getProtocol()).toBe('TLSv1.3');
  });

  it('keeps to the curves', async () => {
    const { scrape } = await startTls({ ...TLS_FILES, curve_preferences: ['CurveP384'] });
    expect([await scrape({ ecdhCurve: 'P-384' }), await scrape({ ecdhCurve: 'X25519' })]).toEqual([200, 'refused']);
  });
});

describe('client certificates', () => {
  const clients = [{}, createAuthority().client(), authority.client({ isExpired: true }), authority.client()];

  it.each([
    ['RequestClientCert', [200, 200, 200, 200]],
    ['RequireAnyClientCert', ['refused', 200, 200, 200]],
    ['RequireClientCert', ['refused', 200, 200, 200]],
    ['VerifyClientCertIfGiven', [200, 'refused', 'refused', 200]],
    ['RequireAndVerifyClientCert', ['refused', 'refused', 'refused', 200]],
  ])('%s answers none, a foreign, an expired and a good one with %j', async (type, expected) => {
    const { scrape } = await startTls({ ...MUTUAL_TLS, client_auth_type: type });
    for (const maxVersion of ['TLSv1.2', 'TLSv1.3'] as const) {
      // The second round resumes the sessions of the first.
      const agent = new Agent();
      for (let round = 0; round < 2; round++) {
        expect(await Promise.all(clients.map((pair) => scrape({ ...pair, maxVersion, agent })))).toEqual(expected);
      }
    }
  });

  it('trusts no certificate where it is to verify them and has no authority', async () => {
    const { scrape } = await startTls({ ...TLS_FILES, client_auth_type: 'VerifyClientCertIfGiven' });
    expect([await scrape(), await scrape(authority.client())]).toEqual([200, 'refused']);
  });

  it('logs why a client was refused', async () => {
    const { scrape, logs } = await startTls(MUTUAL_TLS);
    await scrape(authority.client({ isExpired: true }));
    await expect.poll(() => logs.join('')).toMatch(/TLS handshake failed.*127.0.0.1.*CERT_HAS_EXPIRED/);
  });

  it("trusts an intermediate authority without its root, and not the root's other clients", async () => {
    const intermediate = authority.intermediate();
    const { scrape } = await startTls({ ...MUTUAL_TLS, client_ca_file: '', client_ca: intermediate.cert });
    expect([await scrape(intermediate.client()), await scrape(authority.client())]).toEqual([200, 'refused']);
  });

  it("does not take a server's certificate from a client", async () => {
    expect(await (await startTls(MUTUAL_TLS)).scrape(serverPair)).toBe('refused');
  });

  it.each([
    [['other', 'prom.example'], 200],
    [['10.0.0.1'], 200],
    [['2001:0db8:0000:0000:0000:0000:0000:0001'], 200],
    [['ops@example.com'], 200],
    [['spiffe://a/b,c'], 200],
    [['prom.example.org'], 'refused'],
    [['other, DNS:prom.example'], 'refused'],
    [[], 'refused'],
  ])('answers the names %j with %s', async (altNames, expected) => {
    const allowed = ['prom.example', '10.0.0.1', '2001:db8::1', 'ops@example.com', 'spiffe://a/b,c'];
    const { scrape } = await startTls({ ...MUTUAL_TLS, client_allowed_sans: allowed });
    expect(await scrape(authority.client({ commonName: 'prom.example', altNames }))).toBe(expected);
  });
});

describe('reloading TLS', () => {
  it('takes a renewed certificate, refuses requests while the key lags, and keeps open connections', async () => {
    const { scrape, write, handshake } = await startTls(TLS_FILES);
    const agent = keptConnection();
    const renewed = authority.server({ commonName: 'renewed' });
    expect(await scrape({ agent })).toBe(200);
    write({ 'server.crt': renewed.cert });
    expect(await scrape()).toBe(500);
    write({ 'server.key': renewed.key });
    expect((await handshake()).getPeerCertificate().subject.CN).toBe('renewed');
    expect(await scrape({ agent })).toBe(200);
  });

  it('shuts out the clients of a withdrawn authority, on open connections and resumed sessions too', async () => {
    const { scrape, write } = await startTls(MUTUAL_TLS);
    const client = { ...authority.client(), agent: keptConnection() };
    const successor = createAuthority();
    expect(await scrape(client)).toBe(200);
    write({ 'ca.crt': successor.cert });
    expect([await scrape(client), await scrape(client)]).toEqual(['refused', 'refused']);
    expect(await scrape(successor.client())).toBe(200);
  });

  it.each([[''], [{ tls_server_config: TLS_FILES }]])('stays closed when the file is cut short to %j', async (cut) => {
    const { scrape, rewrite, logs } = await startTls(MUTUAL_TLS);
    rewrite(cut);
    const statuses = [await scrape({ ca: undefined }), await scrape(), await scrape(authority.client())];
    expect(statuses).toEqual(['refused', 'refused', 500]);
    expect(logs.filter((line) => line.includes('takes a restart'))).toHaveLength(1);
  });

  it('can be switched on while running', async () => {
    const { scrape, rewrite } = await startTls({});
    rewrite({ tls_server_config: TLS_FILES });
    expect([await scrape(), await scrape({ ca: undefined })]).toEqual([200, 'refused']);
  });
});
