import type { Host } from '../../host/host.js';
import { readAttribute } from '../parse/attributes.js';
import { verbatim } from '../parse/values.js';

export const DMI_FIELDS = [
  'bios_date',
  'bios_release',
  'bios_vendor',
  'bios_version',
  'board_asset_tag',
  'board_name',
  'board_serial',
  'board_vendor',
  'board_version',
  'chassis_asset_tag',
  'chassis_serial',
  'chassis_vendor',
  'chassis_version',
  'product_family',
  'product_name',
  'product_serial',
  'product_sku',
  'product_uuid',
  'product_version',
  'system_vendor',
] as const;

/** Only root can read the serial numbers and the UUID. */
export type Dmi = Readonly<Record<(typeof DMI_FIELDS)[number], string | undefined>>;

/** Undefined on a machine without SMBIOS. */
export function readDmi(host: Host): Dmi | undefined {
  if (!host.exists('/sys/class/dmi/id')) return undefined;
  const entries = DMI_FIELDS.map((field) => {
    const file = field === 'system_vendor' ? 'sys_vendor' : field;
    return [field, readAttribute(host, `/sys/class/dmi/id/${file}`, verbatim)] as const;
  });
  return entries.some(([, value]) => value !== undefined) ? (Object.fromEntries(entries) as Dmi) : undefined;
}
