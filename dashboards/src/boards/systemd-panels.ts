import type { Board } from '../board.js';
import { graph, stack } from '../panels.js';
import { increase } from '../promql.js';
import { list, table } from '../table.js';

export function systemdPanels(): Board['verdict'] {
  return [
    [
      list(
        'Failed units',
        'Run `systemctl status` on a unit to see why it failed.',
        { labels: ['name'] },
        'node_systemd_unit_state{state="failed"} == 1',
      ),
      table(
        'Restarts',
        'Services that systemd restarted by itself in this time range. Needs `--collector.systemd.enable-restarts-metrics`.',
        { labels: ['name'], worst: 'Restarts' },
        { Restarts: { query: `${increase('node_systemd_service_restart_total')} > 0`, unit: 'none', limits: [1, 5] } },
      ),
    ],
    [
      stack('Units by state', 'Units that stay in activating are stuck, or keep restarting.', 'short', {
        '{{state}}': 'node_systemd_units',
      }),
      graph('Time since each timer fired', 'A line that climbs past its period is a job that no longer runs.', 's', {
        '{{name}}': 'time() - (node_systemd_timer_last_trigger_seconds > 0)',
      }),
    ],
  ];
}
