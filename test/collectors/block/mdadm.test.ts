import { expect, test } from 'vitest';
import { mdadm } from '../../../src/collectors/block/mdadm.js';
import { collect, only } from '../../support/collect.js';
import { folder, lines } from '../../support/fake-host.js';

const MIRROR = ['md1 : active raid1 vdb[0] vdc[1](W)(F) vdd[2](S)', '      5000 blocks super 1.2 [2/1] [U_]'];
const BITMAP = '      bitmap: 1/1 pages [4KB], 65536KB chunk';
const progress = (work: string) =>
  `      [===>.................]  ${work} = 20.0% (1000/5000) finish=1.0min speed=66K/sec`;
const mdstat = (...rows: string[]) => ({
  '/proc/mdstat': lines('Personalities : [raid1] ', ...rows, '      ', 'unused devices: <none>'),
});

test('counts the members of a degraded mirror', async () => {
  const { series } = await collect(mdadm, {
    ...mdstat(...MIRROR),
    ...folder('/sys/block/md1/md', { raid_disks: '3 (2)', degraded: 1 }),
  });
  expect(only(series, /^node_md_(?!state)/)).toEqual({
    'node_md_disks{device="md1",state="active"}': 1,
    'node_md_disks{device="md1",state="failed"}': 1,
    'node_md_disks{device="md1",state="spare"}': 1,
    'node_md_disks_required{device="md1"}': 2,
    'node_md_blocks{device="md1"}': 5000,
    'node_md_blocks_synced{device="md1"}': 5000,
    'node_md_raid_disks{device="md1"}': 3,
    'node_md_degraded{device="md1"}': 1,
  });
});

test.each([
  [[BITMAP], ['active'], 5000],
  [[progress('recovery'), BITMAP], ['recovering'], 1000],
  [[BITMAP, progress('resync')], ['resync'], 1000],
  [[progress('check')], ['check'], 1000],
  [[progress('reshape')], [], 1000],
  [['\tresync=PENDING', BITMAP], ['resync'], 0],
  [['      \tresync=DELAYED'], ['resync'], 0],
  [['\trecover=REMOTE'], ['recovering'], 0],
])('%j is in the states %j', async (rows, states, synced) => {
  const { series, errorCount } = await collect(mdadm, mdstat(...MIRROR, ...rows));
  const held = Object.keys(only(series, /^node_md_state/)).filter((key) => series[key] === 1);
  expect(held).toEqual(states.map((state) => `node_md_state{device="md1",state="${state}"}`));
  expect(series['node_md_blocks_synced{device="md1"}']).toBe(synced);
  expect(errorCount).toBe(0);
});

test('each array is parsed by itself', async () => {
  const { series, errorCount } = await collect(
    mdadm,
    mdstat(
      'md2 : inactive',
      'nonsense',
      '   9 blocks [9/9]',
      'md_home : active (auto-read-only) raid0 vde[0] vdf[1]',
      '      800 blocks 512k chunks',
      ...MIRROR,
    ),
  );
  expect(only(series, /required|blocks\{/)).toEqual({
    'node_md_disks_required{device="md2"}': 0,
    'node_md_disks_required{device="md_home"}': 2,
    'node_md_disks_required{device="md1"}': 2,
    'node_md_blocks{device="md_home"}': 800,
    'node_md_blocks{device="md1"}': 5000,
  });
  expect(errorCount).toBe(1);
});

test('a cut-off file gives no invented counts', async () => {
  const { series, errorCount } = await collect(mdadm, { '/proc/mdstat': `${MIRROR[0]}\n      50` });
  expect(only(series, /required|blocks|disks.*active/)).toEqual({});
  expect(errorCount).toBe(1);
});

test('progress that cannot be read is not taken for none', async () => {
  const { series } = await collect(mdadm, mdstat(...MIRROR, progress('check').replace('1000', 'x')));
  expect(only(series, /blocks/)).toEqual({ 'node_md_blocks{device="md1"}': 5000 });
});
