import { expect, test } from 'vitest';
import { ipvs } from '../../../src/collectors/net/ipvs.js';
import { collect, only, settingsFrom } from '../../support/collect.js';
import { lines } from '../../support/fake-host.js';

const table = (...rows: string[]) => ({
  '/proc/net/ip_vs': lines(
    'IP Virtual Server version 1.2.1',
    'Prot LocalAddress:Port',
    '  -> RemoteAddress:Port',
    ...rows,
  ),
});
const IPV6 = '[2001:0db8:0000:0000:0000:0000:0000:0001]';
const SERVICES = table(
  'TCP  0A000001:0050 rr',
  '  -> 0A000102:1F90      Masq    1      10         20',
  `SCTP  ${IPV6}:0050 rr persistent 360 00000080`,
  `  -> ${IPV6}:1F90      Masq    2      30         40`,
  'FWM  0000002A wlc',
  '  -> 0A000102:0000      Route   4      50         60',
);

test('reads the totals, not the rates', async () => {
  const { series } = await collect(ipvs, {
    '/proc/net/ip_vs_stats': lines('Total', 'Conns', 'A B C D 1F', '', '1 1 1 1 1'),
  });
  expect(series).toEqual({
    node_ipvs_connections_total: 10,
    node_ipvs_incoming_packets_total: 11,
    node_ipvs_outgoing_packets_total: 12,
    node_ipvs_incoming_bytes_total: 13,
    node_ipvs_outgoing_bytes_total: 31,
  });
});

test('labels backends of IPv4, IPv6 and marked services', async () => {
  expect(only((await collect(ipvs, SERVICES)).series, /weight/)).toEqual({
    'node_ipvs_backend_weight{local_address="10.0.0.1",local_port="80",proto="TCP",remote_address="10.0.1.2",remote_port="8080"}': 1,
    'node_ipvs_backend_weight{local_address="2001:db8::1",local_port="80",proto="SCTP",remote_address="2001:db8::1",remote_port="8080"}': 2,
    'node_ipvs_backend_weight{local_mark="0000002A",local_port="0",proto="FWM",remote_address="10.0.1.2",remote_port="0"}': 4,
  });
});

test('sums the backends that the chosen labels do not tell apart', async () => {
  const { series } = await collect(ipvs, SERVICES, ['--collector.ipvs.backend-labels=remote_port,local_port']);
  expect(series['node_ipvs_backend_connections_active{local_port="80",remote_port="8080"}']).toBe(40);
  expect(series['node_ipvs_backend_connections_inactive{local_port="80",remote_port="8080"}']).toBe(60);
});

test('refuses an unknown label', () => {
  expect(() => settingsFrom(['--collector.ipvs.backend-labels=colour'], [ipvs])).toThrow(/backend-labels.*colour/);
});

test('the backends of a bad service line are not given to the service before it', async () => {
  const { series, errorCount } = await collect(
    ipvs,
    table('TCP 0A000001:0050 rr', 'TCP junk', ' -> 0A000102:1F90 Masq 1 1 1'),
  );
  expect(series).toEqual({});
  expect(errorCount).toBe(1);
});
