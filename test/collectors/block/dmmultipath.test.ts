import { expect, test } from 'vitest';
import { dmmultipath } from '../../../src/collectors/block/dmmultipath.js';
import { mapped, MIB } from '../../support/block-tree.js';
import { agentOn } from '../../support/collect.js';
import { fakeHost } from '../../support/fake-host.js';

test('follows the paths of a multipath device, and leaves out its partitions', async () => {
  const host = fakeHost({
    ...mapped(0, 'san', 'mpath-36', { on: ['sdb', 'nvme1n1', 'sdz'] }),
    ...mapped(1, 'san1', 'part1-mpath-36', { on: ['dm-0'] }),
    '/sys/block/sdb/device/state': 'running\n',
    '/sys/block/nvme1n1/device/state': 'live\n',
  });
  const agent = agentOn([dmmultipath], host);
  expect((await agent.collect()).series).toEqual({
    'node_dmmultipath_device_info{device="san",sysfs_name="dm-0",uuid="mpath-36"}': 1,
    'node_dmmultipath_device_active{device="san",sysfs_name="dm-0"}': 1,
    'node_dmmultipath_device_size_bytes{device="san",sysfs_name="dm-0"}': 100 * MIB,
    'node_dmmultipath_device_paths{device="san",sysfs_name="dm-0"}': 3,
    'node_dmmultipath_device_paths_active{device="san",sysfs_name="dm-0"}': 2,
    'node_dmmultipath_device_paths_failed{device="san",sysfs_name="dm-0"}': 1,
    'node_dmmultipath_path_state{device="san",path="sdb",state="running"}': 1,
    'node_dmmultipath_path_state{device="san",path="nvme1n1",state="live"}': 1,
    'node_dmmultipath_path_state{device="san",path="sdz",state="unknown"}': 1,
  });

  host.write({ '/sys/block/sdb/device/state': 'transport-offline\n', '/sys/block/dm-0/dm/suspended': 1 });
  expect((await agent.collect()).series).toMatchObject({
    'node_dmmultipath_device_active{device="san",sysfs_name="dm-0"}': 0,
    'node_dmmultipath_device_paths_failed{device="san",sysfs_name="dm-0"}': 2,
  });
});
