// On both the Host and the Storage dashboard. Each call makes a new panel, since placing one changes it.
import type { PanelBuilder } from '@grafana/grafana-foundation-sdk/timeseries';
import { graph } from '../panels.js';
import { rate } from '../promql.js';

export const diskBusy = (): PanelBuilder =>
  graph(
    'Disk busy',
    'Share of time with a request in flight. At 100% a spinning disk is saturated; an SSD or array may take more.',
    'percentunit',
    { '{{device}}': rate('node_disk_io_time_seconds_total') },
  ).axisSoftMax(1);

export const diskThroughput = (): PanelBuilder =>
  graph('Disk throughput', "A flat top is the device's limit, or a cloud volume's quota.", 'Bps', {
    '{{device}} read': rate('node_disk_read_bytes_total'),
    '{{device}} written': rate('node_disk_written_bytes_total'),
  });

export const diskLatency = (): PanelBuilder =>
  graph('Disk latency', 'Mean time of a request, queueing included. A gap means that there were no requests.', 's', {
    '{{device}} read': `${rate('node_disk_read_time_seconds_total')} / ${rate('node_disk_reads_completed_total')}`,
    '{{device}} write': `${rate('node_disk_write_time_seconds_total')} / ${rate('node_disk_writes_completed_total')}`,
  });
