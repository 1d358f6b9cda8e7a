import { blaming, UsageError } from '../config/usage-error.js';
import { readUserFile } from '../files/user-file.js';

const MAX_PASSWORD_FILE_BYTES = 4096;

export interface Login {
  readonly username: string;
  readonly password: string;
}

/** Undefined where neither part is given. Throws `UsageError`, which never shows the password. */
export function readLogin(username: string | undefined, passwordFile: string | undefined): Login | undefined {
  if (username === undefined && passwordFile === undefined) return undefined;
  if (username === undefined || passwordFile === undefined) {
    throw new UsageError('a login needs both a user name and a password file');
  }
  if (!/^\S+$/.test(username)) throw new UsageError('a user name must be one word');
  const password = blaming(undefined, () => readUserFile(passwordFile, MAX_PASSWORD_FILE_BYTES)).trim();
  if (!/^.+$/.test(password)) throw new UsageError(`${passwordFile}: expected the password alone, on one line`);
  return { username, password };
}
