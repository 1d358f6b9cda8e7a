import { endianness } from 'node:os';
import { expect, test } from 'vitest';
import { addresses } from '../../../src/collectors/net/addresses.js';
import { readDefaultGateways } from '../../../src/linux/net/routes.js';
import { collect, only } from '../../support/collect.js';
import { fakeHost, lines } from '../../support/fake-host.js';

function hex(address: string): string {
  const bytes = Buffer.from(address.split('.').map(Number));
  return (endianness() === 'LE' ? bytes.reverse() : bytes).toString('hex').toUpperCase();
}

function route(
  device: string,
  destination: string,
  mask: string,
  { via = '0.0.0.0', metric = 0, flags = '0001' } = {},
) {
  return [device, hex(destination), hex(via), flags, 0, 0, metric, hex(mask), 0, 0, 0].join('\t');
}

const routes = (...rows: string[]) => lines('Iface\tDestination\tGateway \tFlags\tRefCnt\tUse\tMetric\tMask', ...rows);
const leaf = (address: string, ...entries: string[]) =>
  lines(`     |-- ${address}`, ...entries.map((entry) => `        ${entry}`));
const LOCAL = '/32 host LOCAL';
const ANY = '0'.repeat(32);

test("takes IPv4 addresses from PID 1's trie, and their interfaces from its routes", async () => {
  const trie = [
    leaf('127.0.0.1', LOCAL),
    leaf('198.51.100.0', '/24 link UNICAST'),
    leaf('198.51.100.7', '/32 link UNICAST', LOCAL),
    leaf('198.51.100.130', LOCAL),
    leaf('198.51.100.255', '/32 link BROADCAST'),
    leaf('203.0.113.9', LOCAL),
  ].join('');
  const { series } = await collect(addresses, {
    '/proc/net/fib_trie': leaf('198.51.100.99', LOCAL),
    '/proc/1/net/fib_trie': `Main:\n${trie}Local:\n${trie}`,
    '/proc/1/net/route': routes(
      route('eth0', '198.51.100.0', '255.255.255.0'),
      route('eth1', '198.51.100.128', '255.255.255.192'),
    ),
  });
  expect(series).toEqual({
    'sysinfo_network_address_info{address="198.51.100.7",device="eth0",family="ipv4",prefix_length="24"}': 1,
    'sysinfo_network_address_info{address="198.51.100.130",device="eth1",family="ipv4",prefix_length="26"}': 1,
  });
});

test('names no interface for an address whose subnet is on several', async () => {
  const devices = ['eth0', 'eth0', 'eth1'];
  const { series } = await collect(addresses, {
    '/proc/net/fib_trie': leaf('198.51.100.7', LOCAL),
    '/proc/net/route': routes(...devices.map((device) => route(device, '198.51.100.0', '255.255.255.0'))),
  });
  expect(series).toEqual({});
});

test('leaves out loopback, link-local, temporary and container addresses', async () => {
  const table = lines(
    '20010db8000000000000000000000001 02 40 00 80     eth0',
    '20010db800000000a1b2c3d4e5f60718 02 40 00 01     eth0',
    'fe800000000000000000000000000001 02 40 20 80     eth0',
    '20010db8000100000000000000000001 1a3 80 00 80 veth12ab',
    '00000000000000000000000000000001 01 80 10 80       lo',
  );
  expect((await collect(addresses, { '/proc/net/if_inet6': table })).series).toEqual({
    'sysinfo_network_address_info{address="2001:db8::1",device="eth0",family="ipv6",prefix_length="64"}': 1,
  });
});

test('stops at 64 addresses, and counts the rest', async () => {
  const rows = Array.from({ length: 70 }, (_, index) => `20010db8${String(index).padStart(24, '0')} 02 40 00 80 eth0`);
  const { series, omittedCount } = await collect(addresses, { '/proc/net/if_inet6': lines(...rows) });
  expect([Object.keys(series).length, omittedCount]).toEqual([64, 6]);
});

test('gives default routes by metric, without those that reject', async () => {
  const { host, faults } = fakeHost({
    '/proc/net/route': routes(
      route('wlan0', '0.0.0.0', '0.0.0.0', { via: '203.0.113.1', metric: 600, flags: '0003' }),
      route('ppp0', '0.0.0.0', '0.0.0.0', { metric: 50 }),
      route('tun0', '0.0.0.0', '128.0.0.0'),
      route('*', '0.0.0.0', '0.0.0.0', { metric: 900 }),
    ),
    '/proc/net/ipv6_route': lines(
      `${ANY} 00 ${ANY} 00 fe800000000000000000000000000001 00000400 00000002 00000000 00450003     eth0`,
      `${ANY} 00 ${ANY} 00 ${ANY} ffffffff 00000001 00000000 00200200       lo`,
    ),
  });
  expect(await readDefaultGateways(host)).toEqual([
    { family: 'ipv4', device: 'ppp0' },
    { family: 'ipv4', device: 'wlan0', address: '203.0.113.1' },
    { family: 'ipv6', device: 'eth0', address: 'fe80::1' },
  ]);
  expect(faults).toEqual([]);
});

test("looks behind systemd-resolved's stub, and takes the last of domain and search", async () => {
  const { series } = await collect(addresses, {
    '/etc/resolv.conf': lines(
      '# nameserver 192.0.2.9',
      'domain old.example',
      'nameserver 127.0.0.53',
      'search a.example b.example',
    ),
    '/run/systemd/resolve/resolv.conf': 'nameserver 192.0.2.53\r\nnameserver 2001:db8::53 # second',
  });
  expect(only(series, /dns/)).toEqual({
    'sysinfo_dns_domain_info{domain="a.example"}': 1,
    'sysinfo_dns_server_info{address="192.0.2.53"}': 1,
    'sysinfo_dns_server_info{address="2001:db8::53"}': 1,
  });
});
