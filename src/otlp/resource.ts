import { createHash } from 'node:crypto';
import type { Attributes } from '@opentelemetry/api';
import { siteFlag } from '../collectors/system/site.js';
import { readText } from '../linux/parse/attributes.js';
import { readOsRelease } from '../linux/system/os-release.js';
import { readUname } from '../linux/system/uname.js';
import type { Agent } from '../metrics/agent.js';
import { wellFormed } from '../text/bytes.js';
import { NAME, VERSION } from '../version.js';
import { describeOwnProcess, type Detector } from './detectors.js';
import type { VocabularyName } from './flags.js';
import { quietHost } from './producer.js';

/** The namespace that the semantic conventions give for `service.instance.id`. */
const INSTANCE_NAMESPACE = '4d63009a8d0f11eeaad74c796ed8e320';

const ARCHITECTURES: readonly (readonly [machine: RegExp, name: string])[] = [
  [/^x86_64$/, 'amd64'],
  [/^i[3-6]86$/, 'x86'],
  [/^(aarch64|arm64)/, 'arm64'],
  [/^arm/, 'arm32'],
  [/^ppc64/, 'ppc64'],
  [/^ppc/, 'ppc32'],
];

/** Describes the host under the configured roots. It asks no network service, and says nothing of the command line. */
export function describeResource(agent: Agent, names: VocabularyName, detectors: readonly Detector[]): Attributes {
  const host = quietHost(agent);
  const { nodename, machine, sysname } = readUname(host);
  const release = readOsRelease(host);
  // Until its first boot is complete, a system's file says "uninitialized".
  const machineId = ['/etc/machine-id', '/var/lib/dbus/machine-id']
    .map((path) => readText(host, path))
    .find((text) => /^[0-9a-f]{32}$/.test(text ?? ''));
  const attributes = {
    ...Object.fromEntries(agent.settings.get(siteFlag)),
    'service.name': NAME,
    'service.version': VERSION,
    // In Prometheus this is `instance`, which people read. Clones share a machine id and appliances a name: use both.
    'service.instance.id': names === 'prometheus' ? nodename : nameBasedUuid(`${machineId ?? ''}/${nodename}`),
    ...(detectors.includes('host') && {
      'host.name': nodename,
      'host.id': machineId,
      'host.arch': ARCHITECTURES.find(([pattern]) => pattern.test(machine))?.[1] ?? machine,
    }),
    ...(detectors.includes('os') && {
      'os.type': sysname.toLowerCase(),
      'os.name': release.get('NAME'),
      'os.version': release.get('VERSION_ID'),
      'os.description': release.get('PRETTY_NAME'),
    }),
  };
  return {
    ...Object.fromEntries(Object.entries(attributes).flatMap(([key, text]) => (text ? [[key, wellFormed(text)]] : []))),
    ...(detectors.includes('process') && describeOwnProcess()),
  };
}

/** Version 5, of RFC 9562. */
function nameBasedUuid(name: string): string {
  const bytes = createHash('sha1').update(INSTANCE_NAMESPACE, 'hex').update(name).digest();
  bytes.writeUInt8((bytes.readUInt8(6) & 0x0f) | 0x50, 6);
  bytes.writeUInt8((bytes.readUInt8(8) & 0x3f) | 0x80, 8);
  return bytes.toString('hex', 0, 16).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}
