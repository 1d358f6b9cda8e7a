import type { Firmware } from '../../facts/platform.js';
import type { Host } from '../../host/host.js';
import { DEVICE_TREE } from './device-tree.js';
import { readDmi } from './dmi.js';
import { meaningful } from '../parse/inventory-text.js';
import { nonEmpty } from '../parse/values.js';

const EFI_FOLDER = '/sys/firmware/efi';
const GLOBAL_VARIABLES = '8be4df61-93ca-11d2-aa0d-00e098032b8c';

/** efivarfs puts a variable's attributes before its data. */
const ATTRIBUTE_BYTES = 4;

/** In an EFI_LOAD_OPTION, the description follows 32 bits of attributes and a 16-bit length. */
const DESCRIPTION_OFFSET = 6;

export function readFirmware(host: Host): Firmware {
  const dmi = host.shared(readDmi);
  const kind = firmwareKind(host, dmi !== undefined);
  return {
    kind,
    vendor: meaningful(dmi?.bios_vendor),
    version: meaningful(dmi?.bios_version),
    date: meaningful(dmi?.bios_date),
    // Once: these hold until the next boot, and each read calls into the firmware, which can stop every CPU.
    ...(kind === 'uefi' && host.inventory(readBootVariables, { maxAgeMillis: Infinity, version: 'this boot' })),
  };
}

function firmwareKind(host: Host, hasSmbios: boolean): Firmware['kind'] {
  if (host.exists(EFI_FOLDER)) return 'uefi';
  if (host.exists(DEVICE_TREE)) return 'devicetree';
  // Container runtimes hide all of /sys/firmware, and then the lack of an efi folder says nothing.
  return hasSmbios && host.list('/sys/firmware').length > 0 ? 'bios' : undefined;
}

function readBootVariables(host: Host): Pick<Firmware, 'isSecureBoot' | 'bootEntry'> {
  const variable = (name: string): Buffer | undefined =>
    host.readBytes(`${EFI_FOLDER}/efivars/${name}-${GLOBAL_VARIABLES}`)?.subarray(ATTRIBUTE_BYTES);
  const secureBoot = variable('SecureBoot')?.[0];
  const current = variable('BootCurrent');
  const number = current?.length === 2 ? current.readUInt16LE().toString(16).toUpperCase() : undefined;
  const option = number === undefined ? undefined : variable(`Boot${number.padStart(4, '0')}`);
  return {
    isSecureBoot: secureBoot === undefined ? undefined : secureBoot === 1,
    bootEntry: nonEmpty(option?.toString('utf16le', DESCRIPTION_OFFSET).split('\0')[0]),
  };
}
