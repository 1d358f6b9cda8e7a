import { unescape } from 'node:querystring';
import { escapeControls } from '../../text/quote.js';
import type { Headers } from './headers.js';

const MAX_MESSAGE_LENGTH = 300;

/** Shorter values, such as a tenant's number, are no secrets, and hiding them would garble every message. */
const MIN_SECRET_LENGTH = 4;

/** Text from a receiver or a proxy, fit for a log. Some of them quote the credentials that they refuse. */
export function withoutSecrets(text: string, headers: Headers, addresses: readonly (URL | undefined)[]): string {
  const secrets = [...Object.values(headers).flatMap(secretsInHeader), ...addresses.flatMap(secretsInAddress)]
    .flatMap((secret) => [secret, encodeURIComponent(secret), JSON.stringify(secret).slice(1, -1)])
    .filter((secret) => secret.length >= MIN_SECRET_LENGTH)
    .sort((a, b) => b.length - a.length);
  const safe = secrets.reduce((rest, secret) => rest.replaceAll(secret, '[hidden]'), text);
  return escapeControls(safe.length > MAX_MESSAGE_LENGTH ? `${safe.slice(0, MAX_MESSAGE_LENGTH)}...` : safe);
}

function secretsInHeader(value: string): string[] {
  const [scheme = '', ...credentials] = value.split(/\s+/);
  const pair = /^basic$/i.test(scheme) ? Buffer.from(credentials.join(''), 'base64').toString() : '';
  return [value, ...credentials, ...pair.split(':')];
}

function secretsInAddress(url: URL | undefined): string[] {
  if (url === undefined) return [];
  const [user, password] = [unescape(url.username), unescape(url.password)];
  const basic = password === '' ? '' : Buffer.from(`${user}:${password}`).toString('base64');
  return [user, password, basic, url.search, ...url.searchParams.values()];
}
