import type { Virtualization } from '../../facts/platform.js';
import type { Host } from '../../host/host.js';
import { readDeviceTreeStrings } from '../hardware/device-tree.js';
import { readDmi } from '../hardware/dmi.js';
import { readInstructionSet } from '../cpu/instruction-set.js';
import { readText } from '../parse/attributes.js';
import { hexadecimal } from '../parse/values.js';
import { readMounts } from '../fs/mounts.js';
import { readUname } from './uname.js';

/** What gives each hypervisor away. Clouds and products come before the KVM, QEMU or Xen that they are built on. */
const SIGNS: readonly (readonly [name: string, sign: RegExp])[] = [
  ['amazon', /^Amazon EC2/m],
  ['google', /^Google Compute Engine/m],
  ['vmware', /^vmware/im],
  ['oracle', /^(VirtualBox|innotek GmbH)/m],
  ['parallels', /^Parallels/m],
  ['bhyve', /^BHYVE/m],
  ['apple', /^Apple Virtualization/m],
  ['xen', /^xen\b/im],
  ['kvm', /^(KVM|OpenStack|KubeVirt|linux,kvm)|\bkvm-clock\b|Control Program: +KVM/m],
  ['qemu', /^(QEMU|qemu,|linux,dummy-virt)/m],
  ['microsoft', /^Virtual Machine$|\bhyperv_clocksource/m],
  ['bochs', /^Bochs/m],
  ['zvm', /Control Program: +z\/VM/],
];

export function readVirtualization(host: Host): Virtualization {
  return { hypervisor: readHypervisor(host), container: readContainer(host) };
}

function readHypervisor(host: Host): string | undefined {
  const dmi = host.shared(readDmi);
  // Xen's control domain owns the hardware, and a cloud's bare-metal machines carry the same maker as its guests.
  if (isXenControlDomain(host)) return 'none';
  if (/\.metal\b/.test(dmi?.product_name ?? '')) return 'none';
  const evidence = [
    dmi?.system_vendor,
    dmi?.product_name,
    dmi?.board_vendor,
    dmi?.bios_vendor,
    dmi?.product_version,
    host.read('/sys/hypervisor/type'),
    host.read('/sys/devices/system/clocksource/clocksource0/available_clocksource'),
    host.read('/proc/sysinfo'),
    ...readDeviceTreeStrings(host, 'hypervisor/compatible'),
    ...readDeviceTreeStrings(host, 'compatible'),
  ].join('\n');
  const named = SIGNS.find(([, sign]) => sign.test(evidence))?.[0];
  if (named !== undefined) return named;
  if (host.exists('/sys/firmware/devicetree/base/ibm,partition-name')) return 'powervm';
  const { flags } = host.shared(readInstructionSet);
  if (flags.includes('hypervisor')) return 'other';
  return flags.length > 0 || dmi !== undefined ? 'none' : undefined;
}

const XENFEAT_DOM0 = 1 << 11;

function isXenControlDomain(host: Host): boolean {
  const features = hexadecimal(readText(host, '/sys/hypervisor/properties/features')?.slice(-8)) ?? 0;
  return (features & XENFEAT_DOM0) !== 0 || host.read('/proc/xen/capabilities')?.includes('control_d') === true;
}

/** Of the system under `--path.rootfs`, which is not the agent's own container once that flag is given. */
function readContainer(host: Host): string | undefined {
  const declared = readText(host, '/run/systemd/container') ?? readText(host, '/run/host/container-manager');
  if (declared !== undefined) return declared;
  if (host.exists('/run/.containerenv')) return 'podman';
  if (host.exists('/.dockerenv')) return 'docker';
  // Unless /proc is the host's, PID 1 is that of the agent's own container.
  if (host.roots.rootfs === '/' || host.roots.procfs !== '/proc') {
    const named = /(?:^|\0)container=([\w-]{1,32})\0/.exec(host.read('/proc/1/environ') ?? '')?.[1];
    if (named !== undefined) return named;
    // Only root may read that. Anyone can see that lxcfs serves parts of /proc.
    if (readMounts(host).some(({ type, mountPoint }) => type === 'fuse.lxcfs' && mountPoint.startsWith('/proc/')))
      return 'lxc';
  }
  if (host.exists('/proc/vz') && !host.exists('/proc/bc')) return 'openvz';
  if (/microsoft/i.test(readUname(host).release)) return 'wsl';
  return host.exists('/proc/stat') ? 'none' : undefined;
}
