import { nearestSpelling } from '../text/spelling.js';
import type { Flag } from './flag.js';
import type { Occurrence } from './settings.js';

export type Environment = Readonly<Record<string, string | undefined>>;

const PREFIX = 'SYSINFO_EXPORTER_';

/** Kubernetes sets these for a Service that is named after the agent. */
const SERVICE_LINK = /_(SERVICE_HOST|PORT)(_|$)/;

export function environmentName(flag: Flag): string {
  return PREFIX + flag.name.replace(/[.-]/g, '_').toUpperCase();
}

/** An empty variable counts as unset. The items of a list or map are separated by white space. */
export function parseEnvironment(environment: Environment, flags: readonly Flag[]): Occurrence[] {
  return flags.flatMap((flag) => {
    const origin = environmentName(flag);
    const value = environment[origin]?.trim() ?? '';
    if (value === '') return [];
    const texts = flag.kind === 'list' || flag.kind === 'map' ? value.split(/\s+/) : [value];
    return texts.map((text) => ({ flag, text, origin }));
  });
}

/** Variables that look like ours and set nothing. They are no error, because another program may have set them. */
export function unknownVariables(
  environment: Environment,
  flags: readonly Flag[],
): { readonly variable: string; readonly nearest: string | undefined }[] {
  const known = flags.map(environmentName);
  return Object.keys(environment)
    .filter((variable) => variable.startsWith(PREFIX) && !known.includes(variable) && !SERVICE_LINK.test(variable))
    .map((variable) => ({ variable, nearest: nearestSpelling(variable, known) }));
}
