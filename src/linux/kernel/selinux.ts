import type { Host } from '../../host/host.js';
import { readAttribute, readText } from '../parse/attributes.js';
import { verbatim } from '../parse/values.js';

const MODES = ['disabled', 'permissive', 'enforcing'] as const;
export type SelinuxMode = (typeof MODES)[number];

export interface Selinux {
  readonly mode: SelinuxMode | undefined;
  /** The mode for the next boot. */
  readonly configuredMode: SelinuxMode | undefined;
}

function parseConfiguredMode(text: string): SelinuxMode | undefined {
  const word = /^[ \t]*SELINUX=[ \t]*"?(\w+)/m.exec(text)?.[1]?.toLowerCase();
  return MODES.find((mode) => mode === word);
}

/** Undefined where SELinux is off. */
export function readSelinux(host: Host): Selinux | undefined {
  const enforce = readAttribute(host, '/sys/fs/selinux/enforce', verbatim);
  // Until a policy is loaded, nothing is enforced and every process has the context `kernel`.
  if (enforce === undefined || /^kernel\0?$/.test(readText(host, '/proc/self/attr/current') ?? '')) return undefined;
  return {
    mode: enforce === '1' ? 'enforcing' : enforce === '0' ? 'permissive' : undefined,
    configuredMode: host.parse('/etc/selinux/config', parseConfiguredMode),
  };
}
