import { DAY_SECONDS } from '../../../src/text/units.js';
import type { Board } from '../board.js';
import * as measures from '../measures.js';
import { ANY_IS_BAD, availableBytes, inodesUsed, share, spaceUsed } from '../measures.js';
import { graph, stat } from '../panels.js';
import { copyLabel, increase, perHost, rate } from '../promql.js';
import { table } from '../table.js';
import { diskBusy, diskLatency, diskThroughput } from './disk-panels.js';

const YEAR_SECONDS = 365 * DAY_SECONDS;

/** What is not filling divides by 0, and so lands on the cap too. */
const secondsToFill = `clamp_max(${availableBytes} / clamp_min(-deriv(${availableBytes}[6h]), 0), ${YEAR_SECONDS})`;
const secondsLeft = `(${availableBytes} == 0 or ${secondsToFill}) and (${spaceUsed})`;

/** Puts a figure that is known for each `label` on the rows of an info metric. */
function along(info: string, label: string, figure: string): string {
  return `${info} * on (job, instance, ${label}) group_left () ${perHost('max', figure, label)}`;
}

const SCSI = 'sysinfo_scsi_state';
const BACKING = 'sysinfo_filesystem_backing_info';

export const storage: Board = {
  name: 'storage',
  title: 'Storage',
  question: 'What fills when, and on which volume, partition and disk?',
  verdict: [
    [
      stat('Fullest filesystem', "Of the writable ones. Root's reserve counts as used.", measures.fullestFilesystem),
      stat('First full in', 'At the pace of the last 6 hours. A year stands for a year or more.', {
        query: perHost('min', secondsLeft),
        unit: 'dtdurations',
      }),
      stat('Hung mounts', 'Mounts that hang, or whose server, daemon or disk is gone.', {
        query: `${perHost('sum', measures.hungMounts)} or 0 * ${perHost('group', 'node_filesystem_device_error')}`,
        unit: 'none',
        limits: ANY_IS_BAD,
      }),
      stat('I/O pressure', 'Share of time in which all busy tasks waited for I/O.', measures.ioPressure),
    ],
    [
      table(
        'What fills when?',
        'Writable filesystems. The forecast follows the last 6 hours, and a year stands for a year or more.',
        { labels: ['mountpoint', 'device', 'fstype'], worst: 'Used' },
        {
          Used: share(spaceUsed, [0.8, 0.95]),
          'Full in': { query: secondsLeft, unit: 'dtdurations' },
          Available: { query: `${availableBytes} and ${measures.writable}`, unit: 'bytes' },
          Size: { query: `node_filesystem_size_bytes and (${spaceUsed})`, unit: 'bytes' },
          'Inodes used': share(inodesUsed, [0.8, 0.95]),
        },
      ),
    ],
    [
      table(
        'What does it lie on?',
        'Each partition or disk beneath a filesystem. Unallocated space on that disk is room to grow into.',
        { labels: ['mountpoint', 'volume', 'partition', 'disk'], worst: 'Used' },
        {
          Used: share(along(BACKING, 'mountpoint', spaceUsed), [0.8, 0.95]),
          'Disk size': {
            query: along(BACKING, 'disk', copyLabel('sysinfo_block_device_size_bytes', 'device', 'disk')),
            unit: 'bytes',
          },
          Unallocated: {
            query: along(BACKING, 'disk', copyLabel('sysinfo_block_device_unallocated_bytes', 'device', 'disk')),
            unit: 'bytes',
          },
        },
      ),
    ],
  ],
  details: {
    'Filesystems over time': [
      [
        graph('Space used', 'A sawtooth is rotation or clean-up at work. A ramp is not.', 'percentunit', {
          '{{mountpoint}}': spaceUsed,
        }).axisSoftMax(1),
        graph('Inodes used', 'Many small files can use these up while space is left.', 'percentunit', {
          '{{mountpoint}}': inodesUsed,
        }).axisSoftMax(1),
      ],
      [
        table(
          'State of every mount',
          'Read-only is a fault only where it was not meant. device_error says why a mount could not be measured.',
          { labels: ['mountpoint', 'fstype', 'device_error'], worst: 'Unmeasured' },
          {
            'Read-only': { query: 'node_filesystem_readonly', unit: 'none', limits: [1, Infinity] },
            Unmeasured: { query: 'node_filesystem_device_error', unit: 'none', limits: [1, Infinity] },
          },
        ),
      ],
    ],
    'Errors and missing mounts': [
      [
        table(
          'SCSI and SATA disks',
          'Counts are for this time range. Any timeout is a bad sign. SMART queries add a few errors on a healthy disk.',
          { labels: ['device', 'state'], worst: 'Timeouts', empty: 'No such disks' },
          {
            Timeouts: {
              query: along(SCSI, 'device', increase('sysinfo_scsi_timeouts_total')),
              unit: 'none',
              limits: ANY_IS_BAD,
            },
            Errors: { query: along(SCSI, 'device', increase('sysinfo_scsi_errors_total')), unit: 'none' },
          },
        ),
        table(
          'ext4 errors',
          'A filesystem remembers its last error until e2fsck repairs it. New errors are those of this time range.',
          { labels: ['device'], worst: 'New errors', empty: 'No ext4 filesystems' },
          {
            'New errors': { query: increase('sysinfo_ext4_errors_total'), unit: 'none', limits: ANY_IS_BAD },
            'Since the last': {
              query: 'time() - (sysinfo_ext4_last_error_timestamp_seconds > 0)',
              unit: 'dtdurations',
            },
          },
        ),
        table(
          'Mounts in fstab',
          'While a mount is missing, what is written there fills the filesystem above it.',
          { labels: ['mountpoint'], worst: 'Missing', empty: 'Nothing in fstab' },
          { Missing: { query: '1 - sysinfo_fstab_mounted', unit: 'none', limits: ANY_IS_BAD } },
        ),
      ],
    ],
    'Disk activity': [
      [diskBusy(), diskLatency()],
      [
        diskThroughput(),
        graph('Requests', "A flat top is the device's limit, or a cloud volume's quota.", 'iops', {
          '{{device}} reads': rate('node_disk_reads_completed_total'),
          '{{device}} writes': rate('node_disk_writes_completed_total'),
        }),
        graph(
          'Queue length',
          'Mean requests in flight. Where latency rises with it, the device is saturated.',
          'short',
          {
            '{{device}}': rate('node_disk_io_time_weighted_seconds_total'),
          },
        ),
      ],
    ],
    'Disks, partitions and arrays': [
      [
        table(
          'Disks',
          'Each disk, and each virtual device that acts as one.',
          { labels: ['device', 'kind', 'model', 'partition_table'] },
          {
            Size: {
              query: along('sysinfo_block_device_info', 'device', 'sysinfo_block_device_size_bytes'),
              unit: 'bytes',
            },
          },
        ),
        table(
          'Software RAID',
          'An array with members missing has less redundancy, or none.',
          { labels: ['device'], worst: 'Missing', empty: 'No arrays' },
          {
            Missing: { query: 'node_md_degraded', unit: 'none', limits: ANY_IS_BAD },
            Members: { query: 'node_md_disks_required', unit: 'none' },
            Synced: { query: 'node_md_blocks_synced / (node_md_blocks > 0)', unit: 'percentunit' },
          },
        ),
      ],
      [
        table(
          'Partitions',
          'Mounted or not. Use is known only for a mounted filesystem or active swap.',
          { labels: ['disk', 'device', 'usage', 'fstype', 'mountpoint'], empty: 'No partitions' },
          {
            Size: { query: along('sysinfo_partition_info', 'device', 'sysinfo_partition_size_bytes'), unit: 'bytes' },
            Used: { query: along('sysinfo_partition_info', 'device', 'sysinfo_partition_used_bytes'), unit: 'bytes' },
          },
        ),
      ],
    ],
  },
};
