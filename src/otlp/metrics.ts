import { counter, gauge } from '../metrics/metric.js';

export const deliveryMetrics = {
  sentPoints: counter('sysinfo_otlp_sent_points_total', 'Points that the receiver accepted.'),
  rejectedPoints: counter('sysinfo_otlp_rejected_points_total', 'Points that the receiver refused for good.'),
  droppedPoints: counter(
    'sysinfo_otlp_dropped_points_total',
    'Points lost to a full queue or spool, or to a damaged record.',
  ),
  failedRequests: counter('sysinfo_otlp_failed_requests_total', 'Requests that were refused, or got no answer.'),
  omittedProcesses: gauge(
    'sysinfo_otlp_omitted_processes',
    'Processes that --otlp.processes.max left out of the last push.',
  ),
  queueBytes: gauge('sysinfo_otlp_queue_size_bytes', 'Undelivered requests in memory.'),
  spoolBytes: gauge('sysinfo_otlp_spool_size_bytes', 'Undelivered requests on disk.'),
  spoolError: gauge(
    'sysinfo_otlp_spool_error',
    'Whether the last write to the spool failed, or a record in it could not be read.',
  ),
  lastSuccess: gauge(
    'sysinfo_otlp_last_success_timestamp_seconds',
    'When the receiver last accepted a request, in Unix time; 0 if it never has.',
  ),
};

export const probeMetric = gauge(
  'sysinfo_otlp_probe',
  'Pushed alone, to learn whether a receiver that refuses requests takes any.',
);
