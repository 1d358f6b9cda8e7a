import { gauge } from '../metrics/metric.js';

export const uptime = gauge('sysinfo_report_uptime_seconds', 'How long the host had been up when it made the report.');
export const skipped = gauge('sysinfo_report_skipped_records', 'Records of the report that could not be read.');
export const omitted = gauge('sysinfo_report_omitted_items', 'Series or items of the report that a cap left out.');

export const reportMetrics = [uptime, skipped, omitted];
