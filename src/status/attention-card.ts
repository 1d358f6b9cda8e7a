import { findTrouble, NOTHING_FOUND, type Finding } from '../attention/findings.js';
import type { Readings } from '../attention/readings.js';
import { OPT_IN_SOURCES, successOf } from '../attention/unchecked.js';
import type { CollectorResult } from '../metrics/collector-runner.js';
import type { PushStatus } from '../otlp/push.js';
import { markup, type Content } from './markup.js';
import { badge, card } from './widgets.js';

const PUSH_FAILING: Finding = {
  severity: 'warning',
  alert: 'SysinfoPushFallingBehind',
  text: 'Push is failing. The error is shown below.',
};

function optInNote(readings: Readings): Content {
  const off = Object.entries(OPT_IN_SOURCES).filter(([name]) => successOf(readings, name) === undefined);
  const parts = off.map(([name, subject]) => `${subject} (--collector.${name})`);
  return off.length > 0 && markup`<p class="dim">Not checked without a flag: ${parts.join(', ')}.</p>`;
}

export function attentionCard(
  readings: Readings,
  results: readonly Pick<CollectorResult, 'name' | 'problem'>[],
  push: PushStatus | undefined,
): Content {
  const withFaults = results.filter(({ problem }) => problem !== undefined).map(({ name }) => name);
  const findings = [...findTrouble(readings, withFaults), ...(push?.lastProblem === undefined ? [] : [PUSH_FAILING])];
  if (findings.length === 0)
    return card('Attention', [markup`<p class="fine">${NOTHING_FOUND}</p>`, optInNote(readings)], { wide: true });
  const rows = findings.map(
    ({ severity, text, alert }) =>
      markup`<li>${badge(severity === 'critical' ? 'bad' : 'warn', severity)}<span>${text}</span><span class="dim">${alert}</span></li>`,
  );
  const hint =
    findings.some(({ alert }) => alert !== '') &&
    markup`<p class="dim">The manual's page on alerts says what to do, under each of these names.</p>`;
  return card('Needs attention', [markup`<ul class="findings">${rows}</ul>`, hint, optInNote(readings)], {
    wide: true,
  });
}
