import { expect, test } from 'vitest';
import { sysctlKey } from '../../../src/linux/kernel/sysctl.js';

test.each([
  ['vm.swappiness', 'vm/swappiness'],
  ['vm/swappiness', 'vm/swappiness'],
  ['kernel.keys.maxkeys', 'kernel/keys/maxkeys'],
  ['net.ipv4.conf.eth0.rp_filter', 'net/ipv4/conf/eth0/rp_filter'],
  ['net.ipv4.conf.eth0.100.rp_filter', 'net/ipv4/conf/eth0.100/rp_filter'],
  ['net.ipv4.conf.eth0/100.rp_filter', 'net/ipv4/conf/eth0.100/rp_filter'],
  ['net/ipv4/conf/eth0.100/rp_filter', 'net/ipv4/conf/eth0.100/rp_filter'],
  ['net.ipv6.neigh.bond0.1.2.gc_stale_time', 'net/ipv6/neigh/bond0.1.2/gc_stale_time'],
])('%s is %s', (name, path) => {
  expect(sysctlKey(name).path).toBe(`/proc/sys/${path}`);
});

test.each([
  '',
  'swappiness',
  'vm..swappiness',
  'vm.swap piness',
  'vm.swappiness\n',
  'net.ipv4.conf.*.rp_filter',
  '/proc/sys/vm/swappiness',
  '../version',
  'vm/../../version',
  'vm.//.//.version',
  'net.ipv4.conf....ip_forward',
])('%j is no name', (name) => {
  expect(() => sysctlKey(name)).toThrow('is not a sysctl name');
});

test.each([
  'net.ipv4.tcp_fastopen_key',
  'net/ipv4/tcp_fastopen_key',
  'net.ipv6.conf.eth0.100.stable_secret',
  'net.core.netdev_rss_key',
  'net.ipv4.fib_multipath_hash_seed',
])('%s is a secret', (name) => {
  expect(() => sysctlKey(name)).toThrow('holds a secret');
});
