import { expect, test } from 'vitest';
import { hugepages } from '../../../src/collectors/memory/hugepages.js';
import { collect } from '../../support/collect.js';
import { folder } from '../../support/fake-host.js';

test('gives each pool by its page size, and the selected transparent modes', async () => {
  const { series } = await collect(hugepages, {
    ...folder('/sys/kernel/mm/hugepages', {
      'hugepages-2048kB/nr_hugepages': 512,
      'hugepages-2048kB/free_hugepages': 100,
      'hugepages-2048kB/resv_hugepages': 40,
      'hugepages-2048kB/surplus_hugepages': 12,
      'hugepages-1048576kB/nr_hugepages': 2,
    }),
    ...folder('/sys/kernel/mm/transparent_hugepage', {
      enabled: '[always] madvise never',
      defrag: 'always defer [defer+madvise] madvise never',
    }),
  });
  expect(series).toEqual({
    'sysinfo_memory_hugepages{page_size_bytes="2097152"}': 512,
    'sysinfo_memory_hugepages_free{page_size_bytes="2097152"}': 100,
    'sysinfo_memory_hugepages_reserved{page_size_bytes="2097152"}': 40,
    'sysinfo_memory_hugepages_surplus{page_size_bytes="2097152"}': 12,
    'sysinfo_memory_hugepages{page_size_bytes="1073741824"}': 2,
    'sysinfo_memory_transparent_hugepages_info{defrag="defer+madvise",enabled="always"}': 1,
  });
});

test('a kernel without huge pages gives nothing', async () => {
  expect((await collect(hugepages, {})).series).toEqual({});
});
