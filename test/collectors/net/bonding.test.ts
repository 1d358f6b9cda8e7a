import { expect, test } from 'vitest';
import { bonding } from '../../../src/collectors/net/bonding.js';
import { collect } from '../../support/collect.js';
import { folder } from '../../support/fake-host.js';

const BOND = folder('/sys/class/net', {
  bonding_masters: 'bond0 gone',
  'bond0/bonding/slaves': 'eth0 eth1',
  'bond0/lower_eth0/bonding_slave/mii_status': 'up',
  'bond0/slave_eth1/bonding_slave/mii_status': 'down',
});

test('counts members under both spellings of their links, and leaves out a vanished bond', async () => {
  const { series } = await collect(bonding, BOND);
  expect(series).toEqual({ 'node_bonding_slaves{master="bond0"}': 2, 'node_bonding_active{master="bond0"}': 1 });
});

test('a member whose state is unknown is not counted as down', async () => {
  const { series } = await collect(bonding, { ...BOND, '/sys/class/net/bond0/slave_eth1': null });
  expect(series).toEqual({ 'node_bonding_slaves{master="bond0"}': 2 });
});
