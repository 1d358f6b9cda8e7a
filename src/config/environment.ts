import type { Flag } from './flag.js';
import type { Occurrence } from './settings.js';

export type Environment = Readonly<Record<string, string | undefined>>;

export function environmentName(flag: Flag): string {
  return `SYSINFO_EXPORTER_${flag.name.replace(/[.-]/g, '_').toUpperCase()}`;
}

/**
 * An empty variable counts as unset. The items of a list or map are separated by white space. Unknown variables with
 * our prefix are no error, because Kubernetes sets some for a Service that is named after the agent.
 */
export function parseEnvironment(environment: Environment, flags: readonly Flag[]): Occurrence[] {
  return flags.flatMap((flag) => {
    const origin = environmentName(flag);
    const value = environment[origin]?.trim() ?? '';
    if (value === '') return [];
    const texts = flag.kind === 'list' || flag.kind === 'map' ? value.split(/\s+/) : [value];
    return texts.map((text) => ({ flag, text, origin }));
  });
}
