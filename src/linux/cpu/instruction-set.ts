import type { InstructionSet } from '../../facts/platform.js';
import type { Host } from '../../host/host.js';
import { cpuinfoField, readCpuinfo, type Cpuinfo } from './cpuinfo.js';
import { splitFields } from '../parse/table.js';
import { readUname } from '../system/uname.js';
import { decimal } from '../parse/values.js';

/** What each level of the x86-64 psABI adds, in the kernel's spelling: pni is SSE3, and abm has LZCNT. */
const X86_64_LEVELS = [
  'lm cmov cx8 fpu fxsr mmx syscall sse sse2',
  'cx16 lahf_lm popcnt pni sse4_1 sse4_2 ssse3',
  'avx avx2 bmi1 bmi2 f16c fma abm movbe xsave',
  'avx512f avx512bw avx512cd avx512dq avx512vl',
];

export function readInstructionSet(host: Host): InstructionSet {
  const cpuinfo = readCpuinfo(host);
  const [firstCpu = 0] = cpuinfo.processors.keys();
  const addressSizes = cpuinfoField(cpuinfo, firstCpu, 'address sizes') ?? '';
  const architecture = readUname(host).machine;
  const flags = commonFlags(cpuinfo);
  return {
    architecture,
    wordBits: /64|s390x/.test(architecture) ? 64 : 32,
    physicalAddressBits: decimal(/\b(\d+) bits physical/.exec(addressSizes)?.[1]),
    virtualAddressBits: decimal(/\b(\d+) bits virtual/.exec(addressSizes)?.[1]),
    level: x86Level(flags),
    flags,
  };
}

/** A program may be moved to any CPU, so it can rely only on what all of them have. */
function commonFlags(cpuinfo: Cpuinfo): string[] {
  const cpus = cpuinfo.processors.size > 0 ? [...cpuinfo.processors.keys()] : [0];
  const lists = new Set(cpus.map((cpu) => cpuinfoField(cpuinfo, cpu, 'flags', 'features', 'isa', 'cpucaps') ?? ''));
  // RISC-V joins its extensions with underscores, and SPARC with commas.
  const [first = [], ...others] = [...lists].map((list) =>
    splitFields(list.replace(/^rv\d/.test(list) ? /_/g : /,/g, ' ')),
  );
  return first.filter((flag) => others.every((other) => other.includes(flag)));
}

function x86Level(flags: readonly string[]): string | undefined {
  const firstUnmet = X86_64_LEVELS.findIndex((needs) => !needs.split(' ').every((flag) => flags.includes(flag)));
  return firstUnmet === 0 ? undefined : `x86-64-v${firstUnmet < 0 ? X86_64_LEVELS.length : firstUnmet}`;
}
