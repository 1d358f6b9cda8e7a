// Throw-away X.509 certificates (RFC 5280) for tests, so that none needs openssl and no key is kept in the repository.
import { generateKeyPairSync, randomBytes, sign } from 'node:crypto';
import { isIPv4, isIPv6 } from 'node:net';

/** PEM texts, named as `node:tls` takes them. */
export interface KeyPair {
  readonly cert: string;
  readonly key: string;
}

export interface CertificateOptions {
  readonly commonName?: string;
  /** IPv4 addresses, IPv6 addresses written in full, URIs, e-mail addresses and DNS names, told apart by their form. */
  readonly altNames?: readonly string[];
  readonly isExpired?: boolean;
  readonly keyType?: 'ec' | 'rsa';
}

export interface Authority {
  /** What a peer must trust, as PEM. */
  readonly cert: string;
  /** Valid for `localhost` and 127.0.0.1, unless other names are given. */
  server(options?: CertificateOptions): KeyPair;
  client(options?: CertificateOptions): KeyPair;
  intermediate(): Authority;
}

interface Issuer {
  readonly commonName: string;
  readonly key: string;
}

const DAY_MILLIS = 86_400_000;

function der(tag: number, ...parts: Buffer[]): Buffer {
  const content = Buffer.concat(parts);
  const { length } = content;
  const lengthBytes = length < 0x80 ? [length] : length < 0x100 ? [0x81, length] : [0x82, length >> 8, length & 0xff];
  return Buffer.concat([Buffer.of(tag, ...lengthBytes), content]);
}

const sequence = (...parts: Buffer[]) => der(0x30, ...parts);
const oid = (hex: string) => der(0x06, Buffer.from(hex, 'hex'));
const extension = (id: Buffer, value: Buffer) => sequence(id, der(0x04, value));

const ECDSA_WITH_SHA256 = sequence(oid('2a8648ce3d040302'));
const COMMON_NAME = oid('550403');
const ALT_NAMES = oid('551d11');
const IS_AUTHORITY = extension(oid('551d13'), sequence(der(0x01, Buffer.of(0xff))));
const FOR_SERVERS = extension(oid('551d25'), sequence(oid('2b06010505070301')));
const FOR_CLIENTS = extension(oid('551d25'), sequence(oid('2b06010505070302')));

function distinguishedName(commonName: string): Buffer {
  return sequence(der(0x31, sequence(COMMON_NAME, der(0x0c, Buffer.from(commonName)))));
}

function daysFromNow(days: number): Buffer {
  const digits = new Date(Date.now() + days * DAY_MILLIS).toISOString().replace(/\D/g, '');
  return der(0x17, Buffer.from(`${digits.slice(2, 14)}Z`));
}

function altName(name: string): Buffer {
  if (isIPv4(name)) return der(0x87, Buffer.from(name.split('.').map(Number)));
  if (isIPv6(name)) return der(0x87, Buffer.from(name.replaceAll(':', ''), 'hex'));
  return der(name.includes('://') ? 0x86 : name.includes('@') ? 0x81 : 0x82, Buffer.from(name));
}

function issue(
  { commonName = 'test', altNames = [], isExpired = false, keyType = 'ec' }: CertificateOptions,
  purpose: Buffer,
  issuer?: Issuer,
): KeyPair {
  const { publicKey, privateKey } =
    keyType === 'rsa'
      ? generateKeyPairSync('rsa', { modulusLength: 2048 })
      : generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const names = altNames.length > 0 ? [extension(ALT_NAMES, sequence(...altNames.map(altName)))] : [];
  const signed = sequence(
    der(0xa0, der(0x02, Buffer.of(2))),
    der(0x02, Buffer.of(1), randomBytes(8)),
    ECDSA_WITH_SHA256,
    distinguishedName(issuer?.commonName ?? commonName),
    sequence(daysFromNow(-2), daysFromNow(isExpired ? -1 : 1)),
    distinguishedName(commonName),
    publicKey.export({ type: 'spki', format: 'der' }),
    der(0xa3, sequence(purpose, ...names)),
  );
  const signature = der(0x03, Buffer.of(0), sign('sha256', signed, issuer?.key ?? privateKey));
  const base64 = sequence(signed, ECDSA_WITH_SHA256, signature).toString('base64');
  return {
    cert: `-----BEGIN CERTIFICATE-----\n${base64.replace(/.{1,64}/g, '$&\n')}-----END CERTIFICATE-----\n`,
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(),
  };
}

export function createAuthority(commonName = `Test CA ${randomBytes(4).toString('hex')}`, parent?: Issuer): Authority {
  const { cert, key } = issue({ commonName }, IS_AUTHORITY, parent);
  const issuer = { commonName, key };
  return {
    cert,
    server: (options) =>
      issue({ commonName: 'server', altNames: ['localhost', '127.0.0.1'], ...options }, FOR_SERVERS, issuer),
    client: (options) => issue({ commonName: 'client', ...options }, FOR_CLIENTS, issuer),
    intermediate: () => createAuthority(undefined, issuer),
  };
}
