import fc from 'fast-check';
import { expect, test } from 'vitest';
import { memoryModules } from '../../../src/collectors/memory/memory-modules.js';
import { parseSmbiosMemory } from '../../../src/linux/hardware/smbios.js';
import { collect, only } from '../../support/collect.js';
import { folder, lines } from '../../support/fake-host.js';

const TABLE = '/sys/firmware/dmi/tables/DMI';
const GIB = 2 ** 30;

type Field = [offset: number, bytes: number, value: number];

/** Offsets and codes are those of DSP0134, sections 7.17 and 7.18. */
function structure(type: number, length: number, fields: Field[], strings: string[] = []): Buffer {
  const formatted = Buffer.alloc(length);
  formatted.set([type, length]);
  for (const [offset, bytes, value] of fields) if (offset < length) formatted.writeUIntLE(value, offset, bytes);
  return Buffer.concat([formatted, Buffer.from(`${strings.join('\0')}\0\0`)]);
}

function module(locator: string, size: number, more: Field[] = [], length = 0x5c): Buffer {
  const strings = [0x10, 0x11, 0x17, 0x18, 0x1a].map((offset, index): Field => [offset, 1, index + 1]);
  const fields: Field[] = [[0x0c, 2, size], [0x0e, 1, 0x09], [0x12, 1, 0x1a], [0x15, 2, 3200], ...strings, ...more];
  return structure(17, length, fields, [locator, 'P0', 'Acme', 'S1', 'M393   ']);
}

test('reads a module, and passes over other structures, empty slots and flash', async () => {
  const table = Buffer.concat([
    structure(0, 0x18, [], ['a BIOS']),
    structure(16, 0x17, [
      [0x02, 2, 0x30],
      [0x05, 1, 0x05],
    ]),
    module('ROM', 16, [[0x04, 2, 0x30]]),
    module('A1', 16384, [[0x20, 2, 2933]]),
    module('A2', 0),
    structure(127, 4, []),
    module('after the end', 1024),
  ]);
  expect((await collect(memoryModules, { [TABLE]: table })).series).toEqual({
    'sysinfo_memory_module_info{bank="P0",form_factor="DIMM",locator="A1",maker="Acme",part_number="M393",type="DDR4"}': 1,
    'sysinfo_memory_module_size_bytes{bank="P0",locator="A1"}': 16 * GIB,
    'sysinfo_memory_module_transfers_per_second{bank="P0",locator="A1"}': 2933e6,
  });
  const { series } = await collect(memoryModules, { [TABLE]: table }, ['--collector.memory_modules.serials']);
  expect(Object.keys(only(series, /serial="S1"/))).toHaveLength(1);
});

test.each([
  ['an extended size', module('A', 0x7fff, [[0x1c, 4, 131072]]), { sizeBytes: 128 * GIB }],
  ['a size in KiB', module('A', 0x8100), { sizeBytes: 256 * 1024 }],
  ['an unknown size', module('A', 0xffff), { sizeBytes: undefined }],
  ['the rated speed', module('A', 1), { transfersPerSecond: 3200e6 }],
  [
    'an extended speed',
    module('A', 1, [
      [0x20, 2, 0xffff],
      [0x58, 4, 70000],
    ]),
    { transfersPerSecond: 7e10 },
  ],
  [
    'DDR5 in a SODIMM',
    module('A', 1, [
      [0x12, 1, 0x22],
      [0x0e, 1, 0x0d],
    ]),
    { type: 'DDR5', formFactor: 'SODIMM' },
  ],
  ['MRDIMM', module('A', 1, [[0x12, 1, 0x25]]), { type: 'MRDIMM' }],
  ['CSODIMM', module('A', 1, [[0x0e, 1, 0x13]]), { formFactor: 'CSODIMM' }],
  ['DDR3', module('A', 1, [[0x12, 1, 0x18]]), { type: 'DDR3' }],
  ['version 2.1', module('A', 1, [], 0x15), { locator: 'A', maker: undefined, transfersPerSecond: undefined }],
])('reads %s', (_, table, facts) => {
  expect(parseSmbiosMemory(table)).toMatchObject([facts]);
});

test('a damaged table costs only what follows the damage', () => {
  fc.assert(
    fc.property(fc.uint8Array(), fc.nat(120), (noise, length) => {
      const table = Buffer.concat([module('A', 1), module('B', 1).subarray(0, length), noise]);
      expect(parseSmbiosMemory(table)[0]?.locator).toBe('A');
    }),
  );
});

test('slots of one name stay apart', async () => {
  const { series } = await collect(memoryModules, { [TABLE]: Buffer.concat([module('A', 1024), module('A', 2048)]) });
  expect(only(series, /size/)).toEqual({
    'sysinfo_memory_module_size_bytes{bank="P0",locator="A"}': GIB,
    'sysinfo_memory_module_size_bytes{bank="P0",locator="A#2"}': 2 * GIB,
  });
});

const EDAC = folder('/sys/devices/system/edac/mc/mc0/dimm0', {
  dimm_label: 'CPU0_A',
  size: 8192,
  dimm_mem_type: 'Registered-DDR4',
});

test("without the table, udev's copy comes before EDAC", async () => {
  const properties = [
    '0_SIZE=8589934592',
    '0_FORM_FACTOR=SODIMM',
    '0_LOCATOR=A',
    '0_SPEED_MTS=2667',
    '0_CONFIGURED_SPEED_MTS=65535',
    '0_MANUFACTURER=Not Specified',
    '1_PRESENT=0',
    '1_FORM_FACTOR=Unknown',
  ];
  const record = lines(...properties.map((property) => `E:MEMORY_DEVICE_${property}`));
  expect((await collect(memoryModules, { ...EDAC, '/run/udev/data/+dmi:id': record })).series).toEqual({
    'sysinfo_memory_module_info{form_factor="SODIMM",locator="A"}': 1,
    'sysinfo_memory_module_size_bytes{locator="A"}': 8 * GIB,
    'sysinfo_memory_module_transfers_per_second{locator="A"}': 2667e6,
  });
});

test('EDAC is the last resort', async () => {
  expect((await collect(memoryModules, EDAC)).series).toEqual({
    'sysinfo_memory_module_info{bank="mc0",locator="CPU0_A",type="DDR4"}': 1,
    'sysinfo_memory_module_size_bytes{bank="mc0",locator="CPU0_A"}': 8 * GIB,
  });
});

test.each([
  ['Load-Reduced-DDR4-RAM', 'DDR4'],
  ['Low-Power-DDR3-RAM', 'LPDDR3'],
  ['FullyBuffered-DDR2', 'DDR2'],
  ['High-bandwidth-memory-Gen3', 'HBM3'],
  ['Non-volatile-RAM', 'Non-volatile-RAM'],
])("EDAC's type %s is %s", async (name, type) => {
  const { series } = await collect(memoryModules, {
    ...EDAC,
    '/sys/devices/system/edac/mc/mc0/dimm0/dimm_mem_type': name,
  });
  expect(series).toHaveProperty([`sysinfo_memory_module_info{bank="mc0",locator="CPU0_A",type="${type}"}`], 1);
});
