import { blaming } from '../config/usage-error.js';
import { groupBy } from '../facts/group-by.js';
import { DEFAULT_CLASSES, parseClassList, CLASS_NAMES } from '../report/classes.js';
import type { ClassName } from '../report/model.js';
import { DEFAULT_SEPARATOR, parseSeparator } from '../report/separator.js';
import { parseSspAddress, type SspAddress } from '../ssp/address.js';
import { readLogin, type Login } from '../ssp/login.js';
import { quote } from '../text/quote.js';
import type { TargetKey, TargetSetting } from './flags.js';

export type Target = { readonly classes: readonly ClassName[]; readonly separator: string } & (
  { readonly file: string } | { readonly address: SspAddress; readonly login: Login | undefined }
);

/** By name. Throws `UsageError`. */
export function resolveTargets(settings: Iterable<TargetSetting>): Map<string, Target> {
  return new Map(
    [...groupBy(settings, ({ target }) => target)].map(([name, own]) => {
      const values = Object.fromEntries(own.map(({ key, value }) => [key, value]));
      return [name, blaming(`probe target ${quote(name)}`, () => resolveTarget(values))];
    }),
  );
}

function resolveTarget(values: Partial<Record<TargetKey, string>>): Target {
  const { file, address, username, 'password-file': passwordFile } = values;
  const separator = parseSeparator(values.separator ?? DEFAULT_SEPARATOR);
  const classes = values.classes === undefined ? undefined : parseClassList(values.classes);
  if (address !== undefined && file === undefined) {
    const login = readLogin(username, passwordFile);
    return { address: parseSspAddress(address), login, separator, classes: classes ?? DEFAULT_CLASSES };
  }
  if (file === undefined || address !== undefined) throw new Error('give either a file or an address');
  if ((username ?? passwordFile) !== undefined) throw new Error('a file takes no login');
  return { file, separator, classes: classes ?? CLASS_NAMES };
}
