import { join } from 'node:path';
import { hashSync } from 'bcryptjs';
import { stringify } from 'yaml';
import { createAuthority } from './certificates.js';
import { tempFolder } from './fake-host.js';
import { writeTree, type Tree } from './tree.js';

export const authority = createAuthority();
export const serverPair = authority.server();

/** Names the files that `webConfigFolder` writes. */
export const TLS_FILES = { cert_file: 'server.crt', key_file: 'server.key' };
export const MUTUAL_TLS = { ...TLS_FILES, client_ca_file: 'ca.crt', client_auth_type: 'RequireAndVerifyClientCert' };

/** At bcrypt's lowest cost. */
export const hashOf = (password: string) => hashSync(password, 4);

/** A web config beside a server's certificate and key and their authority's certificate. */
export function webConfigFolder(config: object | string | Buffer, files: Tree = {}) {
  const folder = tempFolder();
  const write = (changes: Tree) => writeTree(folder, changes);
  const rewrite = (next: typeof config) =>
    write({ 'web.yml': typeof next === 'string' || Buffer.isBuffer(next) ? next : stringify(next) });
  write({ 'server.crt': serverPair.cert, 'server.key': serverPair.key, 'ca.crt': authority.cert, ...files });
  rewrite(config);
  return { folder, flag: `--web.config.file=${join(folder, 'web.yml')}`, write, rewrite };
}
