import type { MemoryModule } from '../../facts/device.js';
import type { Host } from '../../host/host.js';
import { readText, listNumbered } from '../parse/attributes.js';
import { meaningful } from '../parse/inventory-text.js';
import { parseSmbiosMemory } from '../hardware/smbios.js';
import { readUdevProperties } from '../hardware/udev.js';
import { decimal, times } from '../parse/values.js';

/** From the best source that can be read: the firmware's table, udev's copy of it, or the memory controller. */
export function readMemoryModules(host: Host): MemoryModule[] {
  for (const read of [fromSmbios, fromUdev, fromEdac]) {
    const modules = read(host);
    if (modules.length > 0) return withDistinctLocators(modules);
  }
  return [];
}

function fromSmbios(host: Host): MemoryModule[] {
  const table = host.readBytes('/sys/firmware/dmi/tables/DMI');
  return table === undefined ? [] : parseSmbiosMemory(table);
}

/** Since version 248, systemd's udev decodes the table at boot, for every user to read. */
function fromUdev(host: Host): MemoryModule[] {
  const properties = readUdevProperties(host, '+dmi:id');
  const slots = [...properties.keys()].flatMap((key) => /^MEMORY_DEVICE_(\d+)_FORM_FACTOR$/.exec(key)?.[1] ?? []);
  return slots.flatMap((slot) => {
    const field = (name: string): string | undefined => meaningful(properties.get(`MEMORY_DEVICE_${slot}_${name}`));
    if (properties.get(`MEMORY_DEVICE_${slot}_PRESENT`) === '0' || field('TYPE') === 'Flash') return [];
    return {
      locator: field('LOCATOR') ?? '',
      bank: field('BANK_LOCATOR'),
      sizeBytes: decimal(field('SIZE')),
      type: field('TYPE'),
      formFactor: field('FORM_FACTOR'),
      transfersPerSecond: udevSpeed(field('CONFIGURED_SPEED_MTS')) ?? udevSpeed(field('SPEED_MTS')),
      maker: field('MANUFACTURER'),
      serial: field('SERIAL_NUMBER'),
      partNumber: field('PART_NUMBER'),
    };
  });
}

/** udev passes on the table's 0xFFFF, which is no speed but says to look in another field. */
function udevSpeed(megatransfers: string | undefined): number | undefined {
  return megatransfers === '65535' ? undefined : times(1e6)(megatransfers);
}

/** Some controllers know ranks rather than modules. */
function fromEdac(host: Host): MemoryModule[] {
  return listNumbered(host, '/sys/devices/system/edac/mc', 'mc').flatMap((controller) =>
    ['dimm', 'rank']
      .flatMap((prefix) => listNumbered(host, controller.path, prefix))
      .map(({ name, path }) => ({
        locator: readText(host, `${path}/dimm_label`) ?? name,
        bank: controller.name,
        sizeBytes: times(2 ** 20)(readText(host, `${path}/size`)),
        type: edacType(readText(host, `${path}/dimm_mem_type`)),
      }))
      .filter(({ sizeBytes }) => sizeBytes !== 0),
  );
}

/** As SMBIOS spells it: `Load-Reduced-DDR4-RAM` is DDR4. */
function edacType(text: string | undefined): string | undefined {
  return meaningful(text)
    ?.replace(/^(?:Unbuffered|Registered|Load-Reduced|FullyBuffered)-(\w+)(?:-RAM)?$/, '$1')
    .replace(/^Low-Power-(\w+)-RAM$/, 'LP$1')
    .replace('High-bandwidth-memory-Gen', 'HBM');
}

/** Firmware often gives several slots one name. Without a number, all but the first would be lost. */
function withDistinctLocators(modules: readonly MemoryModule[]): MemoryModule[] {
  const counts = new Map<string, number>();
  return modules.map((module) => {
    const key = `${module.bank ?? ''}\n${module.locator}`;
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    return count === 1 && module.locator !== '' ? module : { ...module, locator: `${module.locator}#${count}` };
  });
}
