import { expect, test } from 'vitest';
import { nfs } from '../../../src/collectors/fs/nfs.js';
import { nfsd } from '../../../src/collectors/fs/nfsd.js';
import { collect, only } from '../../support/collect.js';
import { lines } from '../../support/fake-host.js';

/** A row in which each count is its own procedure number. */
const numbered = (key: string, length: number) => [key, length, ...Array(length).keys()].join(' ');
const client = (...rows: string[]) => collect(nfs, { '/proc/net/rpc/nfs': lines(...rows) });
const sent = (method: string, version: number) => `node_nfs_requests_total{method="${method}",proto="${version}"}`;

test("the client's totals, and version 3 by the numbers of RFC 1813", async () => {
  const { series } = await client('net 9 4 5 2', 'rpc 100 7 101', numbered('proc3', 22));
  expect(series).toMatchObject({
    'node_nfs_packets_total{protocol="udp"}': 4,
    'node_nfs_packets_total{protocol="tcp"}': 5,
    node_nfs_connections_total: 2,
    node_nfs_rpcs_total: 100,
    node_nfs_rpc_retransmissions_total: 7,
    [sent('Read', 3)]: 6,
    [sent('Commit', 3)]: 21,
  });
  expect(only(series, /proto="[24]"/)).toEqual({});
});

test.each([
  [38, { Seek: 0, Clone: 0, ReadPlus: undefined }],
  [69, { Seek: 54, Clone: 58, ReadPlus: 68, ZeroRange: undefined }],
  [71, { Seek: 54, ZeroRange: 57, Clone: 59, ReadPlus: 69, OffloadStatus: 70 }],
  [75, { Clone: 59, OffloadStatus: 70 }],
])('a kernel with %i version 4 procedures', async (length, counts) => {
  const { series } = await client(numbered('proc4', length));
  for (const [method, count] of Object.entries(counts)) expect(series[sent(method, 4)], method).toBe(count);
});

test('a bad or cut-off row costs only itself', async () => {
  const { series, errorCount } = await collect(nfs, { '/proc/net/rpc/nfs': 'net 1 x 3 4\nrpc 5\nproc3 22 1 2' });
  expect(series).toEqual({ node_nfs_rpcs_total: 5 });
  expect(errorCount).toBe(2);
});

test('a current server: no read-ahead cache, no version 2, and the operations of RFC 7862', async () => {
  const text = lines(
    'rc 1 2 3',
    'fh 4 0 0 0 0',
    'io 5 6',
    'th 16 0 0.000 0.000',
    'net 9 0 9 2',
    'rpc 50 6 1 2 3',
    numbered('proc4ops', 76),
  );
  const { series, errorCount } = await collect(nfsd, { '/proc/net/rpc/nfsd': text });
  expect(series).toMatchObject({
    node_nfsd_reply_cache_nocache_total: 3,
    node_nfsd_file_handles_stale_total: 4,
    node_nfsd_disk_bytes_written_total: 6,
    node_nfsd_server_threads: 16,
    'node_nfsd_rpc_errors_total{error="auth"}': 2,
    'node_nfsd_requests_total{method="Access",proto="4"}': 3,
    'node_nfsd_requests_total{method="Write",proto="4"}': 38,
    'sysinfo_nfsd_requests_total{method="Sequence",proto="4"}': 53,
    'sysinfo_nfsd_requests_total{method="Copy",proto="4"}': 60,
    'sysinfo_nfsd_requests_total{method="Clone",proto="4"}': 71,
    'sysinfo_nfsd_requests_total{method="RemoveXattr",proto="4"}': 75,
  });
  expect(only(series, /read_ahead|proto="2"|Wdeleg/)).toEqual({});
  expect(errorCount).toBe(0);
});
