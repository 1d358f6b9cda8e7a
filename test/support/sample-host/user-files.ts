// What the operator wrote, and names in flags.
import { lines, type Tree } from '../tree.js';

export const USER_FILES: Tree = {
  '/etc/sysinfo-exporter/groups.yml': lines(
    'process_names:',
    '  - comm: [systemd, postgres]',
    "    name: '{{.Comm}}'",
    '  - exe: [nginx]',
    "    cmdline: ['--site=(?P<site>\\w+)']",
    "    name: '{{.Username}}:{{.Matches.site}}'",
  ),
  '/opt/flexlm/license.dat': lines(
    'SERVER sample 020000000002 27000',
    'VENDOR acmed',
    'FEATURE solver acmed 4.2 31-dec-2035 25 ISSUED=15-jan-2025 \\',
    '\tSIGN="0A1B 2C3D"',
    'INCREMENT viewer acmed 1.5 permanent uncounted HOSTID=020000000002 SIGN=4E5F',
  ),
  '/var/lib/sysinfo-exporter/textfile/backup.prom': lines(
    '# HELP backup_last_success_timestamp_seconds When the backup last worked.',
    '# TYPE backup_last_success_timestamp_seconds gauge',
    'backup_last_success_timestamp_seconds{path="/srv"} 1.7000864e+09',
    '# HELP backup_duration_seconds How long backups took.',
    '# TYPE backup_duration_seconds histogram',
    'backup_duration_seconds_bucket{le="60"} 3',
    'backup_duration_seconds_bucket{le="+Inf"} 7',
    'backup_duration_seconds_sum 912.5',
    'backup_duration_seconds_count 7',
  ),
};
