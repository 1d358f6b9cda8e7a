import { expect, it } from 'vitest';
import { webConfigFlag } from '../../src/server/flags.js';
import { parseListenAddress } from '../../src/server/listen-address.js';
import { settingsFrom } from '../support/collect.js';
import { startWebServer } from '../support/web.js';

it.each([':9100', '0.0.0.0:9100', '[0.0.0.0]:9100', '[::]:9100'])('takes %s for IPv4 and IPv6 alike', (text) => {
  expect(parseListenAddress(text)).toEqual({ host: undefined, port: 9100 });
});

it.each([
  ['[10.0.0.1]:80', '10.0.0.1'],
  ['[::1]:80', '::1'],
  ['localhost:80', 'localhost'],
])('keeps the host of %s', (text, host) => {
  expect(parseListenAddress(text)).toEqual({ host, port: 80 });
});

it('takes --web.config, as node_exporter did before 1.5', () => {
  expect(settingsFrom(['--web.config=web.yml']).get(webConfigFlag)).toBe('web.yml');
});

it('answers a request that holds the whole URL', async () => {
  const { get } = await startWebServer();
  const { text } = await get('http://test:9100/metrics?collect[]=a');
  expect(text.match(/^test_.*/gm)).toEqual(['test_a 1']);
});
