import type { TlsOptions } from 'node:tls';
import { parseChoice, parseSwitch } from '../../config/values.js';
import { errorMessage } from '../../text/quote.js';
import { checkPrivateKey, parseCertificates, trustedForClients } from './pem.js';
import type { Section } from './section.js';
import { CLIENT_AUTH_TYPES, CURVES, DEFAULT_SUITES, SUITES, TLS13_SUITES, VERSIONS } from './tls-names.js';

export const TLS_KEYS = [
  'cert',
  'cert_file',
  'key',
  'key_file',
  'client_ca',
  'client_ca_file',
  'client_auth_type',
  'client_allowed_sans',
  'min_version',
  'max_version',
  'cipher_suites',
  'prefer_server_cipher_suites',
  'curve_preferences',
] as const;

type TlsSection = Section<(typeof TLS_KEYS)[number]>;
type ReadFile = (path: string) => string;

/** Which clients may connect. */
export interface ClientPolicy {
  readonly isRequested: boolean;
  readonly isRequired: boolean;
  readonly isVerified: boolean;
  readonly authorities: readonly string[];
  /** Undefined where any name will do. */
  readonly allowedNames: readonly string[] | undefined;
}

export interface TlsConfig {
  readonly options: TlsOptions;
  readonly clients: ClientPolicy;
}

/** A setting that could have no effect is refused, because its author believes in a protection that is not there. */
export function parseTlsConfig(section: TlsSection, readFile: ReadFile): TlsConfig | undefined {
  if (section.isEmpty) return undefined;
  const chain = pemValue(section, 'cert', readFile, parseCertificates) ?? section.refuse('needs cert or cert_file');
  const key =
    pemValue(section, 'key', readFile, (text) => checkPrivateKey(text, chain[0])) ??
    section.refuse('needs key or key_file');
  const clients = parseClientPolicy(section, readFile);
  const options: TlsOptions = {
    cert: chain.map(String).join(''),
    key,
    // Never undefined, which would mean the public authorities.
    ca: [...clients.authorities],
    requestCert: clients.isRequested,
    rejectUnauthorized: clients.isRequired && clients.isVerified,
    ...parseProtocol(section),
  };
  try {
    process.getBuiltinModule('node:tls').createSecureContext(options);
  } catch (error) {
    section.refuse(`is refused by OpenSSL: ${errorMessage(error)}`);
  }
  return { options, clients };
}

/** The file wins where both are given, as in exporter-toolkit. */
function pemValue<T>(
  section: TlsSection,
  key: 'cert' | 'key' | 'client_ca',
  readFile: ReadFile,
  parse: (pem: string) => T,
): T | undefined {
  return section.value(`${key}_file`, (path) => parse(readFile(checkPath(path)))) ?? section.value(key, parse);
}

/** The error for a missing file shows its name, which must then not be a key. */
function checkPath(path: string): string {
  if (/\n|-----/.test(path)) throw new Error('expected the name of a file, not its content');
  return path;
}

function oneOf<Value>(table: Readonly<Record<string, Value>>): (text: string) => Value {
  return (text) => table[parseChoice(text, Object.keys(table))] as Value;
}

function parseClientPolicy(section: TlsSection, readFile: ReadFile): ClientPolicy {
  const type = section.value('client_auth_type', oneOf(CLIENT_AUTH_TYPES)) ?? CLIENT_AUTH_TYPES.NoClientCert;
  const authorities = pemValue(section, 'client_ca', readFile, parseCertificates)?.map(trustedForClients) ?? [];
  const allowedNames = section.has('client_allowed_sans') ? section.list('client_allowed_sans', String) : undefined;
  if (!type.isRequested && (authorities.length > 0 || allowedNames !== undefined)) {
    section.refuse(
      'must be set for client certificates to be checked: use RequireAndVerifyClientCert',
      'client_auth_type',
    );
  }
  if (type.isRequired && type.isVerified && authorities.length === 0)
    section.refuse('needs client_ca or client_ca_file', 'client_auth_type');
  if (allowedNames?.length === 0) section.refuse('is empty, so every client would be refused', 'client_allowed_sans');
  return { ...type, authorities, allowedNames };
}

function parseProtocol(section: TlsSection): TlsOptions {
  const minVersion = section.value('min_version', oneOf(VERSIONS)) ?? VERSIONS.TLS12;
  const maxVersion = section.value('max_version', oneOf(VERSIONS)) ?? VERSIONS.TLS13;
  if (minVersion > maxVersion) section.refuse('is below min_version, which is TLS12 by default', 'max_version');
  const listed = section.list('cipher_suites', oneOf(SUITES));
  const suites = new Set([...TLS13_SUITES, ...(listed.length > 0 ? listed : Object.values(DEFAULT_SUITES))]);
  // OpenSSL 3 speaks the versions before 1.2 only at its lowest security level.
  if (minVersion < VERSIONS.TLS12) suites.add('@SECLEVEL=0');
  const curves = new Set(section.list('curve_preferences', oneOf(CURVES)));
  return {
    minVersion,
    maxVersion,
    ciphers: [...suites].join(':'),
    honorCipherOrder: section.value('prefer_server_cipher_suites', parseSwitch) ?? true,
    ecdhCurve: [...curves].join(':') || 'auto',
  };
}
