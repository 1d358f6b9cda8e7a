export type CacheType = 'data' | 'instruction' | 'unified';

/** All caches of one level, type and geometry. */
export interface CacheKind {
  readonly level: number;
  readonly type: CacheType;
  /** Every CPU that has a cache of this kind. */
  readonly cpus: readonly number[];
  readonly instances: number | undefined;
  /** Of one instance. */
  readonly sizeBytes: number | undefined;
  readonly lineBytes: number | undefined;
  readonly ways: number | undefined;
  readonly sets: number | undefined;
}

/** All CPUs of one model. A chip with mixed cores has several. */
export interface CpuModel {
  readonly cpus: readonly number[];
  readonly vendor: string | undefined;
  readonly name: string | undefined;
  readonly family: string | undefined;
  readonly stepping: string | undefined;
  readonly microcode: string | undefined;
}

/** Of the online CPUs. */
export interface CpuTopology {
  readonly threads: number | undefined;
  readonly cores: number | undefined;
  readonly sockets: number | undefined;
  readonly models: readonly CpuModel[];
  readonly caches: readonly CacheKind[];
}

/** The kernel's list format, `0-3,8`, from ascending numbers. */
export function formatCpuList(cpus: readonly number[]): string {
  return cpus
    .map((cpu, index) => {
      if (cpus[index - 1] !== cpu - 1) return `,${cpu}`;
      return cpus[index + 1] === cpu + 1 ? '' : `-${cpu}`;
    })
    .join('')
    .slice(1);
}
