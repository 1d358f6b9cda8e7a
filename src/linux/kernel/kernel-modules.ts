import type { KernelModule } from '../../facts/platform.js';
import type { Host } from '../../host/host.js';
import { readText } from '../parse/attributes.js';
import { parseRows } from '../parse/table.js';
import { decimal } from '../parse/values.js';

/** By name. None on a kernel that cannot load modules. */
export function readKernelModules(host: Host): KernelModule[] {
  const modules = parseRows(
    host.read('/proc/modules') ?? '',
    (problem) => host.fault('/proc/modules', problem),
    ([name = '', size], line) => {
      const sizeBytes = decimal(size);
      if (sizeBytes === undefined) return undefined;
      // A sign after the letters marks a module that is being loaded or unloaded.
      const taint = /\(([A-Z]+)[+-]?\)$/.exec(line)?.[1];
      return { name, sizeBytes, taint, version: readText(host, `/sys/module/${name}/version`) };
    },
  );
  return modules.sort((a, b) => (a.name < b.name ? -1 : 1));
}
