import type { Host } from '../host/host.js';
import { runtimeUname } from '../host/runtime.js';
import { readText } from './attributes.js';

export type Uname = Readonly<Record<'sysname' | 'nodename' | 'release' | 'version' | 'machine' | 'domainname', string>>;

/** The kernel gives the first UTS namespace, the host's, a fixed inode number. */
const HOST_UTS_NAMESPACE = 'uts:[4026531838]';

/** From procfs, so that it follows `--path.procfs`. The running system answers for what procfs lacks. */
export function readUname(host: Host): Uname {
  const runtime = host.refreshed(runtimeUname, 60_000);
  const setting = (name: string): string | undefined => readText(host, `/proc/sys/kernel/${name}`);
  return {
    sysname: setting('ostype') ?? runtime.sysname,
    nodename: hostName(host, setting('hostname')) ?? runtime.nodename,
    release: setting('osrelease') ?? runtime.release,
    version: setting('version') ?? runtime.version,
    machine: setting('arch') ?? runtime.machine,
    domainname: setting('domainname') ?? (host.platform === 'linux' ? '(none)' : ''),
  };
}

/** In a container with a name of its own, even the host's procfs gives that name. The host's is then in its /etc. */
function hostName(host: Host, kernelName: string | undefined): string | undefined {
  if (host.rootfs === '/') return kernelName;
  const isHostsName = (host.readLink('/proc/self/ns/uts') ?? HOST_UTS_NAMESPACE) === HOST_UTS_NAMESPACE;
  if (isHostsName && kernelName !== undefined) return kernelName;
  return /^[^#\s]\S*/m.exec(host.read('/etc/hostname') ?? '')?.[0] ?? kernelName;
}
