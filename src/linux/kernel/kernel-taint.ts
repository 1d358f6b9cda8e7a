import type { Host } from '../../host/host.js';
import { readNumber } from '../parse/attributes.js';

export interface Taint {
  /** The letter in the kernel's messages. */
  readonly flag: string | undefined;
  readonly reason: string;
}

/** By bit, as in Documentation/admin-guide/tainted-kernels.rst. */
const TAINTS = [
  ['P', 'proprietary_module'],
  ['F', 'forced_module_load'],
  ['S', 'out_of_specification'],
  ['R', 'forced_module_unload'],
  ['M', 'machine_check'],
  ['B', 'bad_page'],
  ['U', 'user_request'],
  ['D', 'oops'],
  ['A', 'acpi_table_override'],
  ['W', 'warning'],
  ['C', 'staging_driver'],
  ['I', 'firmware_workaround'],
  ['O', 'out_of_tree_module'],
  ['E', 'unsigned_module'],
  ['L', 'soft_lockup'],
  ['K', 'live_patch'],
  ['X', 'auxiliary'],
  ['T', 'struct_randomization'],
  ['N', 'in_kernel_test'],
  ['J', 'fwctl_debug'],
] as const;

/** Empty for a clean kernel. Distributions use further bits, which go by their numbers. */
export function readKernelTaints(host: Host): Taint[] | undefined {
  const mask = readNumber(host, '/proc/sys/kernel/tainted');
  if (mask === undefined) return undefined;
  const taints: Taint[] = [];
  for (let bit = 0; 2 ** bit <= mask; bit++) {
    const [flag, reason = `bit_${bit}`] = TAINTS[bit] ?? [];
    if (Math.floor(mask / 2 ** bit) % 2 === 1) taints.push({ flag, reason });
  }
  return taints;
}
