import { durationFlag, mapFlag } from '../config/flag.js';
import { quote } from '../text/quote.js';
import { suggestion } from '../text/spelling.js';

const TARGET_KEYS = ['file', 'address', 'username', 'password-file', 'classes', 'separator'] as const;
export type TargetKey = (typeof TARGET_KEYS)[number];

export interface TargetSetting {
  readonly target: string;
  readonly key: TargetKey;
  readonly value: string;
}

export const targetsFlag = mapFlag(
  'probe.targets',
  `What /probe?target=NAME reads. KEY is one of ${TARGET_KEYS.join(', ')}.`,
  parseTargetSetting,
  { placeholder: 'NAME.KEY=VALUE' },
);
export const probeTimeoutFlag = durationFlag('probe.timeout', 'The longest that a probe may take.', '10s');

/** A name may have dots of its own, as a host's has. */
function parseTargetSetting(value: string, path: string): TargetSetting {
  const dot = path.lastIndexOf('.');
  const [target, word] = [path.slice(0, Math.max(0, dot)), path.slice(dot + 1).replace('_', '-')];
  if (word === 'password') throw new Error('a password goes in a file of its own: name it in password-file');
  if (target === '') throw new Error(`the target ${quote(path)} needs a file or an address below it`);
  const key = TARGET_KEYS.find((known) => known === word);
  if (key === undefined)
    throw new Error(`unknown key ${quote(word)} of ${quote(target)}${suggestion(word, TARGET_KEYS)}`);
  if (value === '') throw new Error(`${key} of ${quote(target)} is empty`);
  return { target, key, value };
}
