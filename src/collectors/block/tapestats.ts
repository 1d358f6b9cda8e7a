import { patternFlag } from '../../config/flag.js';
import { readTapes } from '../../linux/block/tapes.js';
import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics, gauge } from '../../metrics/metric.js';

const activity = fieldMetrics(['device'], {
  inFlight: gauge('node_tape_io_now', 'Commands in flight.'),
  busySeconds: counter('node_tape_io_time_seconds_total', 'Time spent waiting for commands of any kind.'),
  otherCommands: counter('node_tape_io_others_total', 'Commands other than reads and writes, such as rewinds.'),
  reads: counter('node_tape_reads_completed_total', 'Reads completed.'),
  readBytes: counter('node_tape_read_bytes_total', 'Bytes read.'),
  readSeconds: counter('node_tape_read_time_seconds_total', 'Time spent waiting for reads.'),
  writes: counter('node_tape_writes_completed_total', 'Writes completed.'),
  writtenBytes: counter('node_tape_written_bytes_total', 'Bytes written.'),
  writeSeconds: counter('node_tape_write_time_seconds_total', 'Time spent waiting for writes.'),
  shortTransfers: counter('node_tape_residual_total', 'Reads and writes that moved less than was asked.'),
});

const ignoredFlag = patternFlag('collector.tapestats.ignored-devices', 'Leave out the tape drives that match.', '^$');

export const tapestats = defineCollector({
  name: 'tapestats',
  summary: 'I/O counts, bytes and times of each SCSI tape drive.',
  comesWithDevice: true,
  metrics: [activity],
  flags: [ignoredFlag],
  create(settings) {
    const ignored = settings.get(ignoredFlag);
    const isWanted = (name: string): boolean => ignored?.test(name) !== true;
    return (host, out) => {
      for (const tape of readTapes(host, isWanted)) out.addFields(activity, tape, tape.name);
    };
  },
});
