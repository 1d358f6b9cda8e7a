import { expect, test } from 'vitest';
import { watermarks } from '../../../src/collectors/memory/watermarks.js';
import { pageSizeBytes } from '../../../src/host/own-process.js';
import { collect } from '../../support/collect.js';

const zone = (title: string, managed: number) => `Node ${title}
  per-node stats
      nr_inactive_anon 77
  pages free     500
        boost    0
        min      10
        low      20
        high     30
        spanned  2000
        present  1500
        managed  ${managed}
        protection: (0, 3018, 9674)
  pagesets
    cpu: 0
              count:    5
              high:     378
              high_min: 16
`;

test("gives each zone's watermarks in bytes, not a CPU's page list, and leaves out empty zones", async () => {
  const zoneinfo = zone('1, zone   Normal', 1000) + zone('1, zone  Movable', 0);
  const page = pageSizeBytes();
  expect((await collect(watermarks, { '/proc/zoneinfo': zoneinfo })).series).toEqual({
    'sysinfo_memory_zone_managed_bytes{node="1",zone="Normal"}': 1000 * page,
    'sysinfo_memory_zone_free_bytes{node="1",zone="Normal"}': 500 * page,
    'sysinfo_memory_zone_watermark_bytes{level="min",node="1",zone="Normal"}': 10 * page,
    'sysinfo_memory_zone_watermark_bytes{level="low",node="1",zone="Normal"}': 20 * page,
    'sysinfo_memory_zone_watermark_bytes{level="high",node="1",zone="Normal"}': 30 * page,
  });
});

test('a cut-off number is not reported', async () => {
  const zoneinfo = 'Node 0, zone      DMA\n  pages free     500\n        min      1';
  expect(Object.keys((await collect(watermarks, { '/proc/zoneinfo': zoneinfo })).series)).toEqual([
    'sysinfo_memory_zone_free_bytes{node="0",zone="DMA"}',
  ]);
});
