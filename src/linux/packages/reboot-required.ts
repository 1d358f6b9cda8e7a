import type { Host } from '../../host/host.js';
import { readStat } from '../cpu/proc-stat.js';

/** Left by the package scripts of Debian and Ubuntu, and of SUSE. */
const MARKERS = ['/run/reboot-required', '/run/reboot-needed'];

/** True where a package has asked for a reboot, or a kernel was installed since the last one. */
export function readRebootRequired(host: Host): boolean {
  if (MARKERS.some((path) => host.exists(path))) return true;
  const bootMillis = (readStat(host)?.bootTimeSeconds ?? Infinity) * 1000;
  return host.list('/lib/modules').some((release) => {
    // This file comes with the kernel, and depmod leaves it alone. Its mtime is that of the build.
    const file = host.stat(`/lib/modules/${release}/modules.builtin`);
    return file !== undefined && (file.birthtimeMs || file.ctimeMs) > bootMillis;
  });
}
