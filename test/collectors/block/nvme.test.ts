import { expect, test } from 'vitest';
import { nvme } from '../../../src/collectors/block/nvme.js';
import { collect, only } from '../../support/collect.js';
import { folder } from '../../support/fake-host.js';

const controller = (state: string, namespace: string) => ({
  ...folder('/sys/class/nvme/nvme1', { state, model: 'Quick 1TB     ', cntlid: 4, 'ng1n2/dev': '240:0' }),
  ...folder(`/sys/class/nvme/nvme1/${namespace}`, { size: 1000, nuse: 10, 'queue/logical_block_size': 512 }),
});

test.each(['nvme1n2', 'nvme0c1n2'])('reports a controller and its namespace %s', async (namespace) => {
  expect((await collect(nvme, controller('live', namespace))).series).toEqual({
    'node_nvme_info{cntlid="4",device="nvme1",model="Quick 1TB",state="live"}': 1,
    'node_nvme_namespace_info{ana_state="unknown",device="nvme1",nsid="2"}': 1,
    'node_nvme_namespace_size_bytes{device="nvme1",nsid="2"}': 512_000,
    'node_nvme_namespace_capacity_bytes{device="nvme1",nsid="2"}': 512_000,
    'node_nvme_namespace_used_bytes{device="nvme1",nsid="2"}': 5120,
    'node_nvme_namespace_logical_block_size_bytes{device="nvme1",nsid="2"}': 512,
  });
});

test('sends no command to a controller that is not live', async () => {
  const { series } = await collect(nvme, controller('connecting', 'nvme1n2'));
  expect(only(series, /used|namespace_size/)).toEqual({
    'node_nvme_namespace_size_bytes{device="nvme1",nsid="2"}': 512_000,
  });
});

test('gives no bytes without a block size', async () => {
  const tree = { ...controller('live', 'nvme1n2'), '/sys/class/nvme/nvme1/nvme1n2/queue/logical_block_size': '' };
  expect(only((await collect(nvme, tree)).series, /bytes/)).toEqual({});
});
