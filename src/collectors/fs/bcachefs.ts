import {
  listBcachefs,
  readBcachefsCounters,
  readBcachefsMembers,
  readBcachefsTables,
  type BcachefsMember,
} from '../../linux/fs/bcachefs.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics, gauge, template } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

const info = gauge('node_bcachefs_info', 'Each mounted bcachefs filesystem.', ['uuid']);
const btreeCache = gauge('node_bcachefs_btree_cache_size_bytes', 'Memory that the btree cache takes.', ['uuid']);
const btreeWrites = counter('node_bcachefs_btree_writes_total', 'Btree writes, by cause.', ['uuid', 'type']);
const btreeWriteSize = gauge('node_bcachefs_btree_write_average_size_bytes', 'Average size of a btree write.', [
  'uuid',
  'type',
]);
const compressed = gauge('node_bcachefs_compression_compressed_bytes', 'Size of the data as stored.', [
  'uuid',
  'algorithm',
]);
const uncompressed = gauge('node_bcachefs_compression_uncompressed_bytes', 'Size of the data before compression.', [
  'uuid',
  'algorithm',
]);
const errors = counter('node_bcachefs_errors_total', 'Inconsistencies found in the filesystem.', [
  'uuid',
  'error_type',
]);
const event = template(
  counter('node_bcachefs_<counter>_total', 'The counter <counter>, since the filesystem was made.', ['uuid']),
);

const memberInfo = gauge('node_bcachefs_device_info', "The member device's label and state.", [
  'uuid',
  'device',
  'label',
  'state',
]);
const memberLayout = fieldMetrics(['uuid', 'device'], {
  bucketBytes: gauge('node_bcachefs_device_bucket_size_bytes', 'Size of a bucket, the unit of allocation.'),
  buckets: gauge('node_bcachefs_device_buckets', 'Buckets on the device.'),
  durability: gauge('node_bcachefs_device_durability', 'How many replicas a copy on this device counts for.'),
});
const memberBytes = counter('node_bcachefs_device_io_done_bytes_total', 'Bytes read and written, by kind of data.', [
  'uuid',
  'device',
  'operation',
  'data_type',
]);
const memberErrors = counter('node_bcachefs_device_io_errors_total', 'Read, write and checksum errors.', [
  'uuid',
  'device',
  'type',
]);

const filesystemMetrics = [info, btreeCache, btreeWrites, btreeWriteSize, compressed, uncompressed, errors];

export const bcachefs = defineCollector({
  name: 'bcachefs',
  summary: 'Counters, compression and errors of each bcachefs filesystem and its devices.',
  metrics: [...filesystemMetrics, memberInfo, memberLayout, memberBytes, memberErrors, event],
  async collect(host, out) {
    for (const uuid of listBcachefs(host)) {
      const tables = await readBcachefsTables(host, uuid);
      out.add(info, 1, uuid);
      out.add(btreeCache, tables.btreeCacheBytes, uuid);
      for (const { name, amounts } of tables.btreeWrites ?? []) {
        out.add(btreeWrites, amounts[0], uuid, name);
        out.add(btreeWriteSize, amounts[1], uuid, name);
      }
      for (const { name, amounts } of tables.compression ?? []) {
        out.add(compressed, amounts[0], uuid, name);
        out.add(uncompressed, amounts[1], uuid, name);
      }
      for (const { name, amounts } of tables.errors ?? []) out.add(errors, amounts[0], uuid, name);
      for (const [name, count] of readBcachefsCounters(host, uuid)) out.add(event.named(name), count, uuid);
      for (const member of readBcachefsMembers(host, uuid)) addMember(out, uuid, member);
    }
  },
});

function addMember(out: Sink, uuid: string, member: BcachefsMember): void {
  const { number, label, state, transfers = [] } = member;
  out.add(memberInfo, 1, uuid, number, label, state);
  out.addFields(memberLayout, member, uuid, number);
  for (const { operation, dataType, bytes } of transfers)
    out.add(memberBytes, bytes, uuid, number, operation, dataType);
  for (const [type, count] of member.errors) out.add(memberErrors, count, uuid, number, type);
}
