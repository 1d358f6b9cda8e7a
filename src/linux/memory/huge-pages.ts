import type { Host } from '../../host/host.js';
import { attributes, type FactsOf } from '../parse/attributes.js';
import { decimal, kibibytes, selectedChoice } from '../parse/values.js';

const POOLS_FOLDER = '/sys/kernel/mm/hugepages';

const poolAttributes = attributes({
  total: ['nr_hugepages', decimal],
  free: ['free_hugepages', decimal],
  reserved: ['resv_hugepages', decimal],
  surplus: ['surplus_hugepages', decimal],
});

const transparentAttributes = attributes({
  enabled: ['enabled', selectedChoice],
  defrag: ['defrag', selectedChoice],
  shmem: ['shmem_enabled', selectedChoice],
});

export interface HugePagePool extends FactsOf<typeof poolAttributes> {
  readonly pageSizeBytes: number;
}

/** One for each size that the hardware supports, be it empty. */
export function readHugePagePools(host: Host): HugePagePool[] {
  return host.list(POOLS_FOLDER).flatMap((name) => {
    const pageSizeBytes = kibibytes(/^hugepages-(\d+)kB$/.exec(name)?.[1]);
    return pageSizeBytes === undefined
      ? []
      : { pageSizeBytes, ...poolAttributes.read(host, `${POOLS_FOLDER}/${name}`) };
  });
}

export function readTransparentHugePageModes(host: Host): FactsOf<typeof transparentAttributes> {
  return transparentAttributes.read(host, '/sys/kernel/mm/transparent_hugepage');
}
