import type { CpuModel } from '../../facts/cpu.js';
import { groupBy } from '../../facts/group-by.js';
import { nameArmCore } from './arm-cores.js';
import { cpuinfoField, type Cpuinfo } from './cpuinfo.js';
import { hexadecimal } from '../parse/values.js';

export function cpuModels(cpuinfo: Cpuinfo, cpus: readonly number[]): CpuModel[] {
  const described = cpus.map((cpu) => ({ cpu, model: describeCpu(cpuinfo, cpu) }));
  return [...groupBy(described, ({ model }) => JSON.stringify(model)).values()]
    .map((group) => ({ ...group[0].model, cpus: group.map(({ cpu }) => cpu) }))
    .filter(({ vendor, name }) => vendor !== undefined || name !== undefined);
}

export function describeCpu(cpuinfo: Cpuinfo, cpu: number): Omit<CpuModel, 'cpus'> {
  const field = (...keys: string[]): string | undefined => cpuinfoField(cpuinfo, cpu, ...keys)?.replace(/\s+/g, ' ');
  const [implementer, part] = [field('cpu implementer'), field('cpu part')];
  if (implementer !== undefined && part !== undefined) {
    const [variant, revision] = [hexadecimal(field('cpu variant')), field('cpu revision')];
    const stepping = variant === undefined || revision === undefined ? undefined : `r${variant}p${revision}`;
    return { ...nameArmCore(implementer, part), family: field('cpu architecture'), stepping, microcode: undefined };
  }
  const s390MachineType = /machine = (\w+)/.exec(field(`processor ${cpu}`) ?? '')?.[1];
  return {
    vendor: field('vendor_id', 'mvendorid'),
    // In turn: x86 and LoongArch; POWER and SPARC; MIPS; RISC-V, with and without a named design.
    name: s390MachineType ?? field('model name', 'cpu', 'cpu model', 'uarch', 'isa'),
    family: field('cpu family', 'marchid', 'type'),
    stepping: field('stepping', 'revision', 'cpu revision', 'mimpid'),
    microcode: field('microcode'),
  };
}
