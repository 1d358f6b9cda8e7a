import { expect, test } from 'vitest';
import { edac } from '../../../src/collectors/memory/edac.js';
import { collect } from '../../support/collect.js';
import { folder } from '../../support/fake-host.js';

test('reports errors by controller, row and channel', async () => {
  const { series } = await collect(
    edac,
    folder('/sys/devices/system/edac/mc/mc1', {
      ce_count: 9,
      ue_count: 1,
      ce_noinfo_count: 2,
      'csrow3/ce_count': 7,
      'csrow3/ue_count': 'junk',
      'csrow3/ch0_ce_count': 3,
      'csrow3/ch0_dimm_label': 'mc#1csrow#3channel#0',
      'csrow3/ch10_ce_count': 4,
    }),
  );
  expect(series).toEqual({
    'node_edac_correctable_errors_total{controller="1"}': 9,
    'node_edac_uncorrectable_errors_total{controller="1"}': 1,
    'node_edac_csrow_correctable_errors_total{controller="1",csrow="unknown"}': 2,
    'node_edac_csrow_correctable_errors_total{controller="1",csrow="3"}': 7,
    'node_edac_channel_correctable_errors_total{channel="0",controller="1",csrow="3",dimm_label="mc1_csrow3_channel0"}': 3,
    'node_edac_channel_correctable_errors_total{channel="10",controller="1",csrow="3",dimm_label="unknown"}': 4,
  });
});
