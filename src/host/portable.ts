// What Node.js can say on any operating system. Where a system lacks a figure Node.js gives 0, and this gives none.
import { cpus, freemem, loadavg, networkInterfaces, totalmem, uptime } from 'node:os';

const MODES = { user: 'user', nice: 'nice', system: 'sys', idle: 'idle', irq: 'irq' } as const;
type Mode = keyof typeof MODES;

const BSD_MODES: readonly Mode[] = ['user', 'nice', 'system', 'idle', 'irq'];

/** Windows counts interrupts in system time too. On AIX and illumos, Node.js gives ticks where it promises milliseconds. */
const MEASURED_MODES: Partial<Record<NodeJS.Platform, readonly Mode[]>> = {
  darwin: ['user', 'nice', 'system', 'idle'],
  freebsd: BSD_MODES,
  netbsd: BSD_MODES,
  openbsd: BSD_MODES,
  win32: ['user', 'system', 'idle'],
};

/** Elsewhere, block counts are in a unit that Node.js does not give. */
const WITH_USABLE_STATFS: readonly NodeJS.Platform[] = ['aix', 'darwin', 'freebsd', 'openbsd', 'win32'];

export interface PortableCpu {
  readonly model: string | undefined;
  readonly seconds: Readonly<Partial<Record<Mode, number>>>;
}

export function portableCpus(platform: NodeJS.Platform): PortableCpu[] {
  return cpus().map(({ model, times }) => ({
    model: /^(unknown)?$/.test(model.trim()) ? undefined : model.trim(),
    seconds: Object.fromEntries((MEASURED_MODES[platform] ?? []).map((mode) => [mode, times[MODES[mode]] / 1000])),
  }));
}

/** Over 1, 5 and 15 minutes. */
export function portableLoads(platform: NodeJS.Platform): readonly number[] {
  return platform === 'win32' ? [] : loadavg();
}

export function portableMemory(): { readonly totalBytes: number; readonly freeBytes: number } | undefined {
  const totalBytes = totalmem();
  return totalBytes > 0 ? { totalBytes, freeBytes: freemem() } : undefined;
}

/** In Unix time. Two calls can differ by a second. */
export function portableBootTimeSeconds(): number {
  return Math.round(Date.now() / 1000 - uptime());
}

/** Node.js has no table of mounts, so this is the one that every system has. */
export function portableMountPoints(platform: NodeJS.Platform): string[] {
  if (!WITH_USABLE_STATFS.includes(platform)) return [];
  return [platform === 'win32' ? `${process.env.SystemDrive ?? 'C:'}\\` : '/'];
}

/** Node.js lists only the interfaces that are up and have an IP address. */
export function portableInterfaces(): { readonly name: string; readonly address: string | undefined }[] {
  return Object.entries(networkInterfaces()).map(([name, addresses]) => {
    return { name, address: addresses?.find(({ mac }) => mac !== '00:00:00:00:00:00')?.mac };
  });
}
