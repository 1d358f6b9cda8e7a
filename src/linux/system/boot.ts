import type { Boot } from '../../facts/platform.js';
import type { Host } from '../../host/host.js';
import { readLinkName, withoutCredentials } from '../parse/inventory-text.js';
import { readText } from '../parse/attributes.js';
import { readMounts } from '../fs/mounts.js';
import { readUname } from './uname.js';

/** Other forms of `root=`, such as those for iSCSI and live images, can hold a password. */
const LOCAL_ROOT = /^(\/dev\/|(PART)?(UUID|LABEL)=|ZFS=)/;

export function readBoot(host: Host): Boot {
  const commandLine = host.read('/proc/cmdline') ?? '';
  const image = bootParameter(commandLine, 'BOOT_IMAGE');
  return {
    kernelBuild: readUname(host).version,
    image: image === undefined ? undefined : withoutCredentials(image),
    rootDevice: rootDevice(host, bootParameter(commandLine, 'root')),
    initSystem: readInitSystem(host),
  };
}

/** Quotes protect spaces, the last of two values holds, and what follows `--` is for init. */
function bootParameter(commandLine: string, name: string): string | undefined {
  const words: string[] = commandLine.match(/(?:"[^"]*"?|[^\s"])+/g) ?? [];
  return (words.includes('--') ? words.slice(0, words.indexOf('--')) : words)
    .map((word) => word.replaceAll('"', ''))
    .findLast((word) => word.startsWith(`${name}=`))
    ?.slice(name.length + 1);
}

function rootDevice(host: Host, parameter = ''): string | undefined {
  const source = readMounts(host).find(({ mountPoint }) => mountPoint === '/')?.source;
  // /dev/root is the kernel's stand-in for whatever the parameter named.
  if ((source === undefined || source === '/dev/root') && LOCAL_ROOT.test(parameter)) return parameter;
  return source;
}

function readInitSystem(host: Host): string | undefined {
  if (host.exists('/run/systemd/system')) return 'systemd';
  if (host.exists('/run/openrc')) return 'openrc';
  const name = readText(host, '/proc/1/comm');
  return name === 'init' ? (readLinkName(host, '/sbin/init') ?? name) : name;
}
