import type { Board } from '../board.js';
import { ANY_IS_BAD } from '../measures.js';
import { graph, stat } from '../panels.js';
import { AGENT, countOf, fromAgents, increase, perHost, rate } from '../promql.js';
import { census, table } from '../table.js';

const cpu = fromAgents(rate('process_cpu_seconds_total'));
const resident = fromAgents('process_resident_memory_bytes');
const failing = fromAgents('node_scrape_collector_success == 0');
const backlog = perHost('max', 'sysinfo_otlp_spool_size_bytes > 0 or sysinfo_otlp_queue_size_bytes');
const lost = `${increase('sysinfo_otlp_dropped_points_total')} + ${increase('sysinfo_otlp_rejected_points_total')}`;

const errors = perHost('sum', increase('sysinfo_collector_errors_total'), 'collector');
const troubled = `(${failing} or ${errors} > 0 or sysinfo_collector_omitted_items > 0)`;
const ofTroubled = (query: string): string => `(${query}) and on (job, instance, collector) ${troubled}`;
const topTen = (query: string): string => `topk(10, ${query})`;

export const agent: Board = {
  name: 'agent',
  title: 'Agent',
  question: 'Is collection healthy, what does it cost, is push keeping up?',
  isFleetWide: true,
  verdict: [
    [
      stat('Agents', 'Agents that are reporting now.', { query: countOf(perHost('group', AGENT)), unit: 'none' }),
      stat('Failing collectors', 'Each leaves a gap in graphs and alerts. Absent hardware is no failure.', {
        query: countOf(failing),
        unit: 'none',
        limits: ANY_IS_BAD,
      }),
      stat('Most CPU', 'The costliest agent, as a share of one core.', {
        query: `max(${cpu})`,
        unit: 'percentunit',
        limits: [0.02, 0.1],
      }),
      stat('Most memory', 'Resident memory of the largest agent.', { query: `max(${resident})`, unit: 'bytes' }),
      stat('Largest backlog', 'Undelivered readings on one host. It should return to 0 between pushes.', {
        query: `max(${backlog})`,
        unit: 'bytes',
      }).noValue('No push'),
      stat('Points lost', 'Dropped by an agent or rejected by the receiver, in this time range.', {
        query: `sum(${lost})`,
        unit: 'short',
        limits: ANY_IS_BAD,
      }).noValue('No push'),
    ],
    [
      table(
        'Collectors in trouble',
        "Failing now, with errors in this time range, or cut short by a cap. The agent's log names the source.",
        { labels: ['collector'], worst: 'Failing', empty: 'Every collector is healthy' },
        {
          Failing: { query: ofTroubled('1 - node_scrape_collector_success'), unit: 'none', limits: ANY_IS_BAD },
          Errors: { query: ofTroubled(errors), unit: 'none', limits: [1, Infinity] },
          'Left out': { query: ofTroubled('sysinfo_collector_omitted_items'), unit: 'none', limits: [1, Infinity] },
        },
      ),
    ],
    [
      graph('CPU', 'Share of one core, for the ten costliest agents.', 'percentunit', { '': topTen(cpu) }),
      graph('Memory', 'The ten largest agents. It should level off.', 'bytes', { '': topTen(resident) }),
      graph('Slowest collectors', 'Time waited, not CPU used. Seconds mean a hung mount or a slow sensor.', 's', {
        '{{collector}}': topTen(fromAgents('node_scrape_collector_duration_seconds')),
      }),
    ],
  ],
  details: {
    Push: [
      [
        table(
          'Delivery',
          'A host that only pushes cannot report its trouble until the receiver is back.',
          { worst: 'Backlog', empty: 'No agent pushes' },
          {
            Backlog: { query: backlog, unit: 'bytes' },
            'Last success': {
              query:
                'timestamp(sysinfo_otlp_last_success_timestamp_seconds) - (sysinfo_otlp_last_success_timestamp_seconds > 0)',
              unit: 's',
              limits: [300, 900],
            },
            'Failed requests': {
              query: increase('sysinfo_otlp_failed_requests_total'),
              unit: 'none',
              limits: [1, Infinity],
            },
            'Points lost': { query: lost, unit: 'short', limits: ANY_IS_BAD },
            'Spool failing': { query: 'sysinfo_otlp_spool_error', unit: 'none', limits: ANY_IS_BAD },
          },
        ),
      ],
      [
        graph('Backlog', 'It grows in an outage, and should drain soon after.', 'bytes', { '': topTen(backlog) }),
        graph('Points delivered', 'Points a second. A burst after a gap is the backlog draining.', 'short', {
          '': topTen(rate('sysinfo_otlp_sent_points_total')),
        }),
      ],
    ],
    'Versions and restarts': [
      [
        census('Versions', 'The rarest come first.', ['version', 'nodeversion'], AGENT),
        table(
          'Processes',
          'An agent that is always young is being restarted.',
          { least: 'Running for' },
          {
            'Running for': { query: fromAgents('time() - process_start_time_seconds'), unit: 'dtdurations' },
            Descriptors: { query: fromAgents('process_open_fds'), unit: 'none' },
            'Descriptor limit': { query: fromAgents('process_max_fds'), unit: 'none' },
          },
        ),
      ],
    ],
  },
};
