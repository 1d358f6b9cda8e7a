import { alerts, RATE_WINDOW, type Alert } from '../alerts.js';
import type { Board } from '../board.js';
import * as measures from '../measures.js';
import { ANY_IS_BAD, type Measure } from '../measures.js';
import { graph, stat } from '../panels.js';
import { AGENT, copyLabel, countOf, fromAgents, perHost, withLabel } from '../promql.js';
import { list, table } from '../table.js';

function problemOf({ condition, severity, summary, subject }: Alert): string {
  const holds = condition.replaceAll(RATE_WINDOW, '[$__rate_interval]');
  const named = subject === undefined ? holds : copyLabel(holds, subject, 'subject');
  return withLabel(withLabel(perHost('group', named, 'subject'), 'problem', summary), 'severity', severity);
}

/** The conditions themselves, and not ALERTS, so that the list needs no rules to be loaded. */
const problems = alerts.map(problemOf).join('\nor ');
const reporting = perHost('group', AGENT);
const silent = `${perHost('group', `present_over_time(${AGENT}[1h])`)} unless ${reporting}`;

const ofAgents = (measure: Measure): Measure => ({ ...measure, query: fromAgents(measure.query) });
const topTen = ({ query }: Measure): Record<string, string> => ({ '': `topk(10, ${fromAgents(query)})` });

export const fleet: Board = {
  name: 'fleet',
  title: 'Fleet',
  question: 'Which hosts need attention, and why?',
  isFleetWide: true,
  verdict: [
    [
      stat('Hosts', 'Hosts that are reporting now, scraped or pushed.', { query: countOf(reporting), unit: 'none' }),
      stat('Need attention', 'Hosts with at least one row in the list below.', {
        query: countOf(perHost('group', problems)),
        unit: 'none',
        limits: ANY_IS_BAD,
      }),
      stat('Gone silent', 'Hosts that reported in the last hour, and do not now. A retired host counts too.', {
        query: countOf(silent),
        unit: 'none',
        limits: [1, Infinity],
      }),
      stat('Just booted', 'Hosts that have been up for less than an hour. Were they meant to restart?', {
        query: countOf(fromAgents(`${measures.uptime.query} < 3600`)),
        unit: 'none',
      }),
    ],
    [
      list(
        'What is wrong',
        "Each alert's condition that holds now, without the alert's wait. Click an instance to open its host.",
        { labels: ['severity', 'problem', 'subject'], least: 'severity', empty: 'No host needs attention' },
        problems,
      ),
    ],
    [
      table(
        'Hosts by load',
        'Use says how much room is left. Pressure is the share of time that work waited, so it says what hurts.',
        { worst: 'CPU' },
        {
          CPU: ofAgents(measures.cpuBusy),
          Memory: ofAgents(measures.memoryUsed),
          'Fullest filesystem': ofAgents(measures.fullestFilesystem),
          'Fullest kernel table': measures.fullestTable,
          'CPU pressure': ofAgents(measures.cpuPressure),
          'Memory pressure': ofAgents(measures.memoryPressure),
          'I/O pressure': ofAgents(measures.ioPressure),
          Uptime: ofAgents(measures.uptime),
        },
      ).height(12),
    ],
  ],
  details: {
    'The ten worst over time': [
      [
        graph('CPU', 'Share of CPU time that was not idle.', 'percentunit', topTen(measures.cpuBusy)),
        graph(
          'Memory',
          'Share of memory that cannot be had without swapping.',
          'percentunit',
          topTen(measures.memoryUsed),
        ),
      ],
      [
        graph(
          'Memory pressure',
          'Time in which all busy tasks waited for memory. Many hosts at once suggest a release.',
          'percentunit',
          topTen(measures.memoryPressure),
        ),
        graph(
          'I/O pressure',
          'Time in which all busy tasks waited for I/O. Many hosts at once suggest shared storage.',
          'percentunit',
          topTen(measures.ioPressure),
        ),
      ],
    ],
  },
};
