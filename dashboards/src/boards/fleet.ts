import type { Board } from '../board.js';
import * as measures from '../measures.js';
import { ANY_IS_BAD, type Measure } from '../measures.js';
import { graph, stat } from '../panels.js';
import { AGENT, countOf, fromAgents, perHost } from '../promql.js';
import { table } from '../table.js';
import { problemList, problems } from './problems.js';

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
      stat('Need attention', 'Hosts with at least one row in the list below.', {
        query: `count(${perHost('group', problems)}) or 0 * count(${AGENT})`,
        unit: 'none',
        limits: ANY_IS_BAD,
      }),
      stat('Gone silent', 'Hosts that reported in the last hour, and do not now. A retired host counts too.', {
        query: countOf(silent),
        unit: 'none',
        limits: [1, Infinity],
      }),
      stat('Hosts', 'Hosts that are reporting now, scraped or pushed.', { query: countOf(reporting), unit: 'none' }),
      stat('Just booted', 'Hosts that have been up for less than an hour. Were they meant to restart?', {
        query: countOf(fromAgents(`${measures.uptime.query} < 3600`)),
        unit: 'none',
      }),
    ],
    [problemList('No host needs attention')],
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
