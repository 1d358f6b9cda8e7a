import { expect, test } from 'vitest';
import { rapl } from '../../../src/collectors/hardware/rapl.js';
import { agentOn } from '../../support/collect.js';
import { fakeHost, folder, type Tree } from '../../support/fake-host.js';

const POWERCAP = '/sys/class/powercap';
const zone = (id: string, name: string, energy: number | null) =>
  folder(`${POWERCAP}/${id}`, { name, energy_uj: energy });

/** The path label holds the folder where sysfs is mounted, as node_exporter's does. Here that is called ROOT/sys. */
async function collect(tree: Tree, args: string[] = []) {
  const host = fakeHost(tree);
  const { series } = await agentOn([rapl], host, args).collect();
  return Object.fromEntries(Object.entries(series).map(([key, value]) => [key.replace(host.root, 'ROOT'), value]));
}

test('numbers zones by their name, else by their order, readable or not', async () => {
  const series = await collect({
    [`${POWERCAP}/intel-rapl/enabled`]: 1,
    ...zone('intel-rapl:0:0', 'dram', null),
    ...zone('intel-rapl:1', 'package-1', 2_500_000),
    ...zone('intel-rapl:1:0', 'dram', 1_000_000),
  });
  expect(series).toEqual({
    [`node_rapl_package_joules_total{index="1",path="ROOT${POWERCAP}/intel-rapl:1"}`]: 2.5,
    [`node_rapl_dram_joules_total{index="1",path="ROOT${POWERCAP}/intel-rapl:1:0"}`]: 1,
  });
});

test('can put the zone in a label', async () => {
  const series = await collect(zone('z', 'psys', 1e6), ['--collector.rapl.enable-zone-label']);
  expect(series).toEqual({ [`node_rapl_joules_total{index="0",path="ROOT${POWERCAP}/z",rapl_zone="psys"}`]: 1 });
});
