import type { Fault, Host } from '../../host/host.js';
import { parseRows } from '../parse/table.js';
import { decimal, micros } from '../parse/values.js';

export interface UserLimit {
  /** The row's title and its unit, where it has one: `open_files`, `stack_size_bytes`. */
  readonly resource: string;
  /** Undefined where there is no limit. */
  readonly soft: number | undefined;
  readonly hard: number | undefined;
}

const ROW = /^Max ([a-z]+(?: [a-z]+)*?) +(\d+|unlimited) +(\d+|unlimited)(?: +(\w+))? *$/;
const UNIT_SUFFIXES = new Map([
  ['bytes', '_bytes'],
  ['seconds', '_seconds'],
  ['us', '_seconds'],
]);

function parseLimit(_: string[], line: string): UserLimit | undefined {
  const [, title, soft, hard, unit = ''] = ROW.exec(line) ?? [];
  if (title === undefined) return undefined;
  const convert = unit === 'us' ? micros : decimal;
  const resource = title.replaceAll(' ', '_') + (UNIT_SUFFIXES.get(unit) ?? '');
  return { resource, soft: convert(soft), hard: convert(hard) };
}

function parseUserLimits(text: string, fault: Fault): UserLimit[] {
  return parseRows(text, fault, parseLimit, { headerLines: 1 });
}

/** Linux has limits for processes, not for users. These are the agent's own, as `ulimit -a` would give them. */
export function readUserLimits(host: Host): readonly UserLimit[] {
  return host.parse('/proc/self/limits', parseUserLimits) ?? [];
}
