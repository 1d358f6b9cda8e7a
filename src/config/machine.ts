import { Host } from '../host/host.js';
import { Machine } from '../host/machine.js';
import { DEFAULT_ROOTS, type Roots } from '../host/roots.js';
import type { Logger } from '../log/logger.js';
import { valueFlag, type Flag } from './flag.js';
import type { Settings } from './settings.js';

function folderFlag(name: string, help: string, fallback: string): Flag<string> {
  return valueFlag(name, help, (text) => (text === '' ? fallback : text), { placeholder: 'DIR', default: fallback });
}

export const rootFlags = {
  rootfs: folderFlag('path.rootfs', "Where the host's root filesystem is mounted.", DEFAULT_ROOTS.rootfs),
  procfs: folderFlag('path.procfs', "Where the host's procfs is mounted.", DEFAULT_ROOTS.procfs),
  sysfs: folderFlag('path.sysfs', "Where the host's sysfs is mounted.", DEFAULT_ROOTS.sysfs),
  udevData: folderFlag(
    'path.udev.data',
    "Where udev's device database is. By default, it is first looked for under --path.rootfs.",
    DEFAULT_ROOTS.udevData,
  ),
};

/** The roots that every host has, by the path that each stands for. */
const EXPECTED_ROOTS = { '/': rootFlags.rootfs, '/proc': rootFlags.procfs, '/sys': rootFlags.sysfs };

export function rootsOf(settings: Settings): Partial<Roots> {
  return {
    rootfs: settings.get(rootFlags.rootfs),
    procfs: settings.get(rootFlags.procfs),
    sysfs: settings.get(rootFlags.sysfs),
    udevData: settings.isGiven(rootFlags.udevData) ? settings.get(rootFlags.udevData) : undefined,
  };
}

export function createMachine(settings: Settings, logger: Logger): Machine {
  const machine = new Machine(rootsOf(settings));
  const host = new Host(machine, () => undefined);
  // Absent files are no fault, so a mistyped root would otherwise give an empty result without a word.
  for (const [path, flag] of Object.entries(EXPECTED_ROOTS)) {
    if (settings.isGiven(flag) && !host.exists(path)) {
      logger.warn('no such folder', { flag: flag.name, path: settings.get(flag) });
    }
  }
  return machine;
}
