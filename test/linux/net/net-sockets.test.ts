import { endianness } from 'node:os';
import { expect, test } from 'vitest';
import { tcpstat } from '../../../src/collectors/net/tcpstat.js';
import { udpQueues } from '../../../src/collectors/net/udp-queues.js';
import { listSockets, readSocketTotals } from '../../../src/linux/net/net-sockets.js';
import { collect } from '../../support/collect.js';
import { fakeHost, lines } from '../../support/fake-host.js';

const table = (...rows: string[]) => lines('  sl  local_address rem_address   st tx_queue rx_queue', ...rows);
const socket = (state: string, queues = '00000000:00000000', local = '00000000:0050') =>
  `  12: ${local} 00000000:0000 ${state} ${queues} 00:00000000 00000000    33        0 777 1 0000000000000000 100 0`;

test('tcpstat sums both families by state', async () => {
  const { series } = await collect(tcpstat, {
    '/proc/net/tcp': table(socket('0A'), socket('01', '00000010:00000001'), socket('06')),
    '/proc/net/tcp6': table(socket('01', '00000100:00000002', `${'0'.repeat(32)}:0050`)),
  });
  expect(series).toEqual({
    'node_tcp_connection_states{state="established"}': 2,
    'node_tcp_connection_states{state="time_wait"}': 1,
    'node_tcp_connection_states{state="listen"}': 1,
    'node_tcp_connection_states{state="rx_queued_bytes"}': 3,
    'node_tcp_connection_states{state="tx_queued_bytes"}': 0x110,
  });
});

test('udp_queues gives 0 for an empty table and nothing for a missing one', async () => {
  const { series } = await collect(udpQueues, { '/proc/net/udp': table() });
  expect(series).toEqual({ 'node_udp_queues{ip="v4",queue="rx"}': 0, 'node_udp_queues{ip="v4",queue="tx"}': 0 });
});

test("prefers the host's network to the reader's own", async () => {
  const { series } = await collect(udpQueues, {
    '/proc/net/udp': table(),
    '/proc/1/net/udp': table(socket('07', '00000000:00000300')),
  });
  expect(series['node_udp_queues{ip="v4",queue="rx"}']).toBe(0x300);
});

test('a bad or cut-off line costs only itself', async () => {
  const { host, faults } = fakeHost({ '/proc/net/tcp': table(socket('FF'), socket('01')) + socket('01').slice(0, 50) });
  expect((await readSocketTotals(host, 'tcp'))?.countByState).toEqual(new Map([['established', 1]]));
  expect(faults).toHaveLength(2);
});

test('loses no line at the edges of the blocks that it reads', async () => {
  const { host, faults } = fakeHost({
    '/proc/net/tcp': table() + lines(socket('01', '00000002:00000000')).repeat(5000),
  });
  expect((await readSocketTotals(host, 'tcp'))?.sendQueueBytes).toBe(10_000);
  expect(faults).toEqual([]);
});

test('gives up on a file without line ends', async () => {
  const { host, faults } = fakeHost({ '/proc/net/tcp': 'x'.repeat(100_000) });
  expect(await readSocketTotals(host, 'tcp')).toBeUndefined();
  expect(faults).toEqual(['/proc/net/tcp: a record is larger than the limit of 32768 bytes']);
});

test.each([
  [0, 0, 0],
  [1, 0, 1],
  [0, 1, 1],
])('with %i in use and %i in TIME_WAIT, a TCP table is read %i times', async (inUse, waiting, reads) => {
  const { host } = fakeHost({
    '/proc/net/sockstat': lines(`TCP: inuse 5 orphan 0 tw ${waiting}`),
    '/proc/net/sockstat6': lines(`TCP6: inuse ${inUse}`),
    '/proc/net/tcp6': table(socket('06')),
  });
  expect((await readSocketTotals(host, 'tcp6'))?.countByState.size).toBe(reads);
});

test.runIf(endianness() === 'LE')('lists listeners and then connections, with their addresses decoded', async () => {
  const at = (state: string, local: string) => socket(state, undefined, local);
  const { host } = fakeHost({
    '/proc/net/tcp': table(at('0A', '0100007F:1F90'), at('0A', '00000000:0016'), at('01', '0100007F:1F90')),
    '/proc/net/tcp6': table(at('0A', 'B80D0120000000000000000001000000:01BB')),
    '/proc/net/udp': table(at('07', '3500007F:0035'), at('01', '0100007F:9000')),
  });
  const sockets = await listSockets(host);
  expect(sockets.slice(4)).toMatchObject([
    { protocol: 'tcp', port: 8080, state: 'established' },
    { protocol: 'udp', port: 0x9000, state: 'established' },
  ]);
  expect(sockets.slice(0, 4)).toEqual(
    [
      { protocol: 'tcp', address: '0.0.0.0', port: 22 },
      { protocol: 'tcp', address: '127.0.0.1', port: 8080 },
      { protocol: 'tcp6', address: '2001:db8::1', port: 443 },
      { protocol: 'udp', address: '127.0.0.53', port: 53 },
    ].map((listener) => ({ ...listener, uid: 33, inode: 777, state: 'listen' })),
  );
});
