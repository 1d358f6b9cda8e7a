// The flags as the chart checks them, so that Helm refuses a config that the agent would refuse on every node.
import type { Flag } from '../src/config/flag.js';
import { flagsByName } from '../src/config/settings.js';
import { agentFlags } from '../src/flags/all.js';

/** In Go's syntax. Each lets through at least what the agent takes. Helm writes a large number as 1e+06. */
const PATTERN_BY_PLACEHOLDER: Readonly<Record<string, string>> = {
  N: String.raw`^-?\d+(\.\d+)?(e\+\d+)?$`,
  DURATION: String.raw`^(0|([\d.]+(ns|us|µs|ms|s|m|h|d))+)$`,
  SIZE: String.raw`(?i)^[\d.]+(e\+\d+)? ?([KMGT]i?)?B?$`,
};

function patternOf({ kind, placeholder = '' }: Flag): string | undefined {
  if (kind === 'switch') return '(?i)^(true|t|yes|on|1|false|f|no|off|0)$';
  if (kind !== 'value') return undefined;
  return placeholder.includes('|') ? `^(${placeholder})$` : PATTERN_BY_PLACEHOLDER[placeholder];
}

export function chartFlags(): [path: string, text: string] {
  const rows = [...flagsByName(agentFlags)].map(
    ([name, flag]) => `${JSON.stringify(name)}: ${JSON.stringify({ kind: flag.kind, pattern: patternOf(flag) })}`,
  );
  return ['helm/sysinfo-exporter/files/flags.json', `{\n${rows.sort().join(',\n')}\n}\n`];
}
