// The firmware's SMBIOS table, as DMTF DSP0134 defines it. Only root can read it.
import type { MemoryModule } from '../../facts/device.js';
import { bytesToText } from '../../text/bytes.js';
import { meaningful } from '../parse/inventory-text.js';

const HEADER_BYTES = 4;
const [MEMORY_ARRAY, MEMORY_DEVICE, END_OF_TABLE] = [16, 17, 127];
const SYSTEM_MEMORY_USE = 3;

/** Both lists start at code 3, after Other and Unknown. */
const FIRST_NAMED_CODE = 3;
const FORM_FACTORS =
  'SIMM,SIP,Chip,DIP,ZIP,Proprietary Card,DIMM,TSOP,Row Of Chips,RIMM,SODIMM,SRIMM,FB-DIMM,Die,CAMM,CUDIMM,CSODIMM'.split(
    ',',
  );
const MEMORY_TYPES = (
  'DRAM,EDRAM,VRAM,SRAM,RAM,ROM,Flash,EEPROM,FEPROM,EPROM,CDRAM,3DRAM,SDRAM,SGRAM,RDRAM,DDR,DDR2,DDR2 FB-DIMM,,,,' +
  'DDR3,FBD2,DDR4,LPDDR,LPDDR2,LPDDR3,LPDDR4,Logical non-volatile device,HBM,HBM2,DDR5,LPDDR5,HBM3,MRDIMM'
).split(',');

/** A field beyond the structure's length, which is how older versions lack it, is undefined. */
class Structure {
  constructor(
    private readonly fields: Buffer,
    private readonly strings: readonly string[],
  ) {}

  number(offset: number, bytes = 1): number | undefined {
    return offset + bytes <= this.fields.length ? this.fields.readUIntLE(offset, bytes) : undefined;
  }

  text(offset: number): string | undefined {
    return meaningful(this.strings[(this.number(offset) ?? 0) - 1]);
  }

  choice(offset: number, names: readonly string[]): string | undefined {
    return meaningful(names[(this.number(offset) ?? 0) - FIRST_NAMED_CODE]);
  }
}

function parseStructures(table: Buffer): Structure[] {
  const structures: Structure[] = [];
  for (let at = 0; at + HEADER_BYTES <= table.length && table[at] !== END_OF_TABLE;) {
    const stringsAt = at + table.readUInt8(at + 1);
    const end = table.indexOf('\0\0', stringsAt);
    if (stringsAt < at + HEADER_BYTES || end < 0) break;
    structures.push(
      new Structure(table.subarray(at, stringsAt), bytesToText(table.subarray(stringsAt, end)).split('\0')),
    );
    at = end + 2;
  }
  return structures;
}

/** The filled slots. The firmware's own flash chip and video memory are memory devices too, of another array. */
export function parseSmbiosMemory(table: Buffer): MemoryModule[] {
  const structures = parseStructures(table);
  const ofType = (type: number): Structure[] => structures.filter((structure) => structure.number(0) === type);
  const otherArrays = ofType(MEMORY_ARRAY)
    .filter((array) => array.number(0x05) !== SYSTEM_MEMORY_USE)
    .map((array) => array.number(0x02, 2));
  return ofType(MEMORY_DEVICE)
    .filter((device) => (device.number(0x0c, 2) ?? 0) !== 0 && !otherArrays.includes(device.number(0x04, 2)))
    .map((device) => ({
      locator: device.text(0x10) ?? '',
      bank: device.text(0x11),
      sizeBytes: sizeBytes(device),
      type: device.choice(0x12, MEMORY_TYPES),
      formFactor: device.choice(0x0e, FORM_FACTORS),
      transfersPerSecond: speed(device, 0x20, 0x58) ?? speed(device, 0x15, 0x54),
      maker: device.text(0x17),
      serial: device.text(0x18),
      partNumber: device.text(0x1a),
    }));
}

function sizeBytes(device: Structure): number | undefined {
  const size = device.number(0x0c, 2);
  if (size === undefined || size === 0xffff) return undefined;
  if (size === 0x7fff) return (device.number(0x1c, 4) ?? size) * 2 ** 20;
  return size >= 0x8000 ? (size - 0x8000) * 1024 : size * 2 ** 20;
}

function speed(device: Structure, offset: number, extendedOffset: number): number | undefined {
  const short = device.number(offset, 2);
  const megatransfers = short === 0xffff ? device.number(extendedOffset, 4) : short;
  return megatransfers === undefined || megatransfers === 0 ? undefined : megatransfers * 1e6;
}
