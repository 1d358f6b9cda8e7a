import type { Host } from '../../host/host.js';
import { runtimeUname } from '../../host/runtime.js';
import { readText } from '../parse/attributes.js';

export type Uname = Readonly<Record<'sysname' | 'nodename' | 'release' | 'version' | 'machine' | 'domainname', string>>;

/** The kernel gives the first UTS namespace, the host's, a fixed inode number. */
const HOST_UTS_NAMESPACE = 'uts:[4026531838]';

/** From procfs, so that it follows `--path.procfs`. The running system answers for what procfs lacks. */
export function readUname(host: Host): Uname {
  const build = host.inventory(readBuild);
  return {
    ...build,
    nodename: hostName(host, setting(host, 'hostname')) ?? build.nodename,
    domainname: setting(host, 'domainname') ?? (host.platform === 'linux' ? '(none)' : ''),
  };
}

function readBuild(host: Host): Omit<Uname, 'domainname'> {
  const runtime = runtimeUname();
  return {
    sysname: setting(host, 'ostype') ?? runtime.sysname,
    nodename: runtime.nodename,
    release: setting(host, 'osrelease') ?? runtime.release,
    version: setting(host, 'version') ?? runtime.version,
    machine: setting(host, 'arch') ?? runtime.machine,
  };
}

function setting(host: Host, name: string): string | undefined {
  return readText(host, `/proc/sys/kernel/${name}`);
}

/** In a container with a name of its own, even the host's procfs gives that name. The host's is then in its /etc. */
function hostName(host: Host, kernelName: string | undefined): string | undefined {
  if (host.roots.rootfs === '/') return kernelName;
  const isHostsName = (host.readLink('/proc/self/ns/uts') ?? HOST_UTS_NAMESPACE) === HOST_UTS_NAMESPACE;
  if (isHostsName && kernelName !== undefined) return kernelName;
  return /^[^#\s]\S*/m.exec(host.read('/etc/hostname') ?? '')?.[0] ?? kernelName;
}
