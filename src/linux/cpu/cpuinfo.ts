import type { Host } from '../../host/host.js';
import { decimal } from '../parse/values.js';
import { cpuInventory } from './cpus.js';

/** Keys are in lower case, because architectures differ in that too. */
export type CpuinfoFields = ReadonlyMap<string, string>;

export interface Cpuinfo {
  /** The fields of each CPU that has a paragraph of its own, by number. */
  readonly processors: ReadonlyMap<number, CpuinfoFields>;
  /** Fields outside those paragraphs. On SPARC and s390, that is most of them. */
  readonly machine: CpuinfoFields;
}

export function parseCpuinfo(text: string): Cpuinfo {
  const processors = new Map<number, Map<string, string>>();
  const machine = new Map<string, string>();
  let fields = machine;
  for (const line of text.split('\n')) {
    const colon = line.indexOf(':');
    if (line.trim() === '') fields = machine;
    if (colon < 0) continue;
    const [key, value] = [line.slice(0, colon).trim().toLowerCase(), line.slice(colon + 1).trim()];
    if ((key === 'processor' || key === 'cpu number') && /^\d+$/.test(value)) {
      fields = new Map();
      processors.set(Number(value), fields);
    } else if (!fields.has(key)) {
      fields.set(key, value);
    }
  }
  return { processors, machine };
}

/** Not at every scrape: on x86 the kernel may interrupt every CPU to write this file. */
export function readCpuinfo(host: Host): Cpuinfo {
  return cpuInventory(host, loadCpuinfo);
}

function loadCpuinfo(host: Host): Cpuinfo {
  return parseCpuinfo(host.read('/proc/cpuinfo') ?? '');
}

/** The first of `keys` that the CPU has, else the first that the machine has. */
export function cpuinfoField(
  { processors, machine }: Cpuinfo,
  cpu: number,
  ...keys: readonly string[]
): string | undefined {
  for (const fields of [processors.get(cpu), machine]) {
    for (const key of keys) {
      const value = fields?.get(key);
      if (value !== undefined && value !== '') return value;
    }
  }
  return undefined;
}

/** In turn: x86 and LoongArch, s390, POWER. */
export function clockHertzOf(fields: CpuinfoFields | undefined): number | undefined {
  const text = fields?.get('cpu mhz') ?? fields?.get('cpu mhz dynamic') ?? fields?.get('clock')?.replace(/MHz$/, '');
  const megahertz = decimal(text);
  return megahertz === undefined ? undefined : Math.round(megahertz * 1e6);
}
