import { expect, test } from 'vitest';
import { netclass } from '../../../src/collectors/net/netclass.js';
import { netdev } from '../../../src/collectors/net/netdev.js';
import { netstat } from '../../../src/collectors/net/netstat.js';
import { sockstat } from '../../../src/collectors/net/sockstat.js';
import { pageSizeBytes } from '../../../src/host/own-process.js';
import { agentOn, collect, only } from '../../support/collect.js';
import { fakeHost, folder, lines, link } from '../../support/fake-host.js';

const REST = '2 3 4 5 6 7 8 9 10 11 12 13 14 15 16';
const netDev = (...rows: string[]) => lines('Inter-| Receive', ' face |bytes', ...rows);

test('the sixteen columns of /proc/net/dev', async () => {
  const { series } = await collect(netdev, { '/proc/net/dev': netDev(`  eth0: 1 ${REST}`) });
  const names = [
    ...'bytes packets errs drop fifo frame compressed multicast'.split(' ').map((name) => `receive_${name}`),
    ...'bytes packets errs drop fifo colls carrier compressed'.split(' ').map((name) => `transmit_${name}`),
  ];
  expect(series).toEqual(
    Object.fromEntries(names.map((name, index) => [`node_network_${name}_total{device="eth0"}`, index + 1])),
  );
});

test('an interface name ends at the last colon', async () => {
  const { series } = await collect(netdev, {
    '/proc/net/dev': netDev(`eth0:12345678901 ${REST}`, `bond0:1: 1 ${REST}`, ` vx.1: 2 ${REST}`),
  });
  expect(only(series, /receive_bytes/)).toEqual({
    'node_network_receive_bytes_total{device="eth0"}': 12345678901,
    'node_network_receive_bytes_total{device="bond0:1"}': 1,
    'node_network_receive_bytes_total{device="vx.1"}': 2,
  });
});

test("the network is PID 1's, not the container's", async () => {
  const tree = {
    '/proc/net': link('self/net'),
    '/proc/self/net/dev': netDev(`veth: 1 ${REST}`),
    '/proc/1/net/dev': netDev(`eno1: 1 ${REST}`),
  };
  expect(Object.keys(only((await collect(netdev, tree)).series, /receive_bytes/))).toEqual([
    'node_network_receive_bytes_total{device="eno1"}',
  ]);
});

const nic = (name: string, files = {}) =>
  folder(`/sys/class/net/${name}`, {
    ifindex: 2,
    flags: '0x1003',
    operstate: 'up',
    carrier: 1,
    speed: 1000,
    duplex: 'full',
    ...files,
  });

test('a vanished interface or an unreadable attribute costs only itself', async () => {
  const { series, errorCount } = await collect(netclass, {
    ...nic('eth0'),
    ...nic('wlan0', { speed: null, 'speed/': '' }),
    '/sys/class/net/gone': link('../../devices/gone'),
    '/sys/class/net/bonding_masters': '',
  });
  expect(only(series, /speed|_up|info/)).toEqual({
    'node_network_speed_bytes{device="eth0"}': 1e9 / 8,
    'node_network_up{device="eth0"}': 1,
    'node_network_up{device="wlan0"}': 1,
    'node_network_info{adminstate="up",device="eth0",duplex="full",operstate="up"}': 1,
    'node_network_info{adminstate="up",device="wlan0",duplex="full",operstate="up"}': 1,
  });
  expect(errorCount).toBe(0);
});

test('an ignored interface is not even read, and an unknown speed can be left out', async () => {
  const tree = { ...nic('eth0', { speed: -1 }), ...nic('bad0'), '/sys/class/net/bad0/mtu': link('mtu') };
  const ignore = '--collector.netclass.ignored-devices=^bad';
  expect((await collect(netclass, tree)).errorCount).toBe(1);
  expect(await collect(netclass, tree, [ignore])).toMatchObject({
    errorCount: 0,
    series: { 'node_network_speed_bytes{device="eth0"}': -125_000 },
  });
  expect(
    only((await collect(netclass, tree, [ignore, '--collector.netclass.ignore-invalid-speed'])).series, /speed/),
  ).toEqual({});
});

test('a link that changes shows at the next scrape', async () => {
  const host = fakeHost({ ...nic('eth0', { carrier_changes: 1 }), '/sys/kernel/uevent_seqnum': 7 });
  const agent = agentOn([netclass], host);
  const state = async () => Object.values(only((await agent.collect()).series, /network_(carrier|speed_bytes)\{/));
  expect(await state()).toEqual([1, 125e6]);
  host.write(nic('eth0', { carrier_changes: 1, speed: 100 }));
  expect(await state()).toEqual([1, 12.5e6]);
  host.write(nic('eth0', { carrier_changes: 2, carrier: 0, speed: -1 }));
  expect(await state()).toEqual([0, -125_000]);
  host.write({ '/sys/class/net/eth0': null, '/sys/kernel/uevent_seqnum': 8 });
  expect(await state()).toEqual([]);
  host.write({ ...nic('eth1'), '/sys/kernel/uevent_seqnum': 9 });
  expect(await state()).toEqual([1, 125e6]);
});

test('protocol counters are matched by name, and a row that does not fit its header is dropped', async () => {
  const { series, errorCount } = await collect(netstat, {
    '/proc/net/snmp': lines('Udp: InDatagrams NoPorts', 'Udp: 1', 'Tcp: MaxConn CurrEstab InErrs', 'Tcp: -1 7 0'),
    '/proc/net/snmp6': lines('Icmp6InMsgs \t3', 'Ip6FragOKs \t4', 'UdpLite6InErrors\t5'),
  });
  expect(series).toEqual({
    node_netstat_Tcp_CurrEstab: 7,
    node_netstat_Tcp_InErrs: 0,
    node_netstat_Icmp6_InMsgs: 3,
    node_netstat_UdpLite6_InErrors: 5,
  });
  expect(errorCount).toBe(1);
});

test('socket memory is given in pages and in bytes', async () => {
  expect(
    (await collect(sockstat, { '/proc/net/sockstat': lines('sockets: used 5', 'TCP: inuse 4 mem 3') })).series,
  ).toEqual({
    node_sockstat_sockets_used: 5,
    node_sockstat_TCP_inuse: 4,
    node_sockstat_TCP_mem: 3,
    node_sockstat_TCP_mem_bytes: 3 * pageSizeBytes(),
  });
});
