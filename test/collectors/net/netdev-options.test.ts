import { expect, it } from 'vitest';
import { netdev } from '../../../src/collectors/net/netdev.js';
import { collect, only } from '../../support/collect.js';
import { folder, lines } from '../../support/fake-host.js';

// net/core/net-procfs.c: drop is dropped + missed, frame is length + over + crc + frame, and carrier is
// carrier + aborted + window + heartbeat.
const HOST = {
  '/proc/net/dev': lines(
    'Inter-|   Receive |  Transmit',
    ' face |bytes packets errs drop fifo frame compressed multicast|bytes packets errs drop fifo colls carrier compressed',
    '    lo: 9 1 0 0 0 0 0 0 9 1 0 0 0 0 0 0',
    '  eth0: 1000 10 31 3 32 18 33 34 2000 20 41 42 43 44 34 45',
  ),
  '/sys/class/net/eth0/ifalias': 'uplink\n',
  ...folder('/sys/class/net/eth0/statistics', {
    rx_dropped: 1,
    rx_missed_errors: 2,
    rx_length_errors: 3,
    rx_over_errors: 4,
    rx_crc_errors: 5,
    rx_frame_errors: 6,
    tx_carrier_errors: 7,
    tx_aborted_errors: 8,
    tx_window_errors: 9,
    tx_heartbeat_errors: 10,
    rx_nohandler: 11,
  }),
  '/proc/net/if_inet6': lines(
    '00000000000000000000000000000001 01 80 10 80       lo',
    'fe800000000000000000000000000002 02 40 20 80     eth0',
    '20010db8000000000000000000000002 02 30 00 80     eth0',
  ),
};

it('counts each kind of error apart with detailed metrics, and drops the usual names', async () => {
  const { series } = await collect(netdev, HOST, ['--collector.netdev.enable-detailed-metrics']);
  const short = Object.entries(only(series, /eth0/)).map(([key, value]) => [
    /network_(.*)_total/.exec(key)?.[1],
    value,
  ]);
  expect(Object.fromEntries(short)).toEqual({
    ...{ receive_bytes: 1000, receive_packets: 10, receive_errors: 31, receive_fifo_errors: 32 },
    ...{ receive_compressed: 33, multicast: 34, receive_dropped: 1, receive_missed_errors: 2, receive_nohandler: 11 },
    ...{ receive_length_errors: 3, receive_over_errors: 4, receive_crc_errors: 5, receive_frame_errors: 6 },
    ...{ transmit_bytes: 2000, transmit_packets: 20, transmit_errors: 41, transmit_dropped: 42 },
    ...{ transmit_fifo_errors: 43, collisions: 44, transmit_compressed: 45, transmit_carrier_errors: 7 },
    ...{ transmit_aborted_errors: 8, transmit_window_errors: 9, transmit_heartbeat_errors: 10 },
  });
});

it('labels every counter with the alias, where the interface has one', async () => {
  const { series } = await collect(netdev, HOST, ['--collector.netdev.label-ifalias']);
  expect(Object.keys(only(series, /\{device="eth0",ifalias="uplink"\}/))).toHaveLength(17);
  expect(series['node_network_receive_bytes_total{device="lo"}']).toBe(9);
});

it('reports the addresses of the wanted interfaces, on request', async () => {
  expect(only((await collect(netdev, HOST)).series, /address/)).toEqual({});
  const { series } = await collect(netdev, HOST, [
    '--collector.netdev.address-info',
    '--collector.netdev.device-exclude=lo',
  ]);
  expect(only(series, /address/)).toEqual({
    'node_network_address_info{address="fe80::2",device="eth0",netmask="64",scope="link-local"}': 1,
    'node_network_address_info{address="2001:db8::2",device="eth0",netmask="48",scope="global"}': 1,
  });
});
