import { expect, test } from 'vitest';
import { arp } from '../../../src/collectors/net/arp.js';
import { collect } from '../../support/collect.js';
import { lines } from '../../support/fake-host.js';

const HEADER = 'IP address       HW type     Flags       HW address            Mask     Device';
const entry = (device: string) => `10.0.0.1 0x1 0x2 02:00:00:00:00:01 * ${device}`;

test('counts entries by interface, with or without a hardware address', async () => {
  const table = lines(HEADER, entry('eth0'), '10.0.0.9 0x30a 0x0    * gre1', entry('eth0'), entry('veth1'));
  const flags = ['--collector.arp.device-exclude=^veth', '--no-collector.arp.netlink'];
  const { series } = await collect(arp, { '/proc/net/arp': table }, flags);
  expect(series).toEqual({ 'node_arp_entries{device="eth0"}': 2, 'node_arp_entries{device="gre1"}': 1 });
});

test('a cut-off line makes no interface of half a name', async () => {
  const { series, errorCount } = await collect(arp, { '/proc/net/arp': lines(HEADER, entry('eth0')) + entry('et') });
  expect(series).toEqual({ 'node_arp_entries{device="eth0"}': 1 });
  expect(errorCount).toBe(1);
});
