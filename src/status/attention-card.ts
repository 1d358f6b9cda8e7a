import { findTrouble, NOTHING_FOUND, type Finding } from '../attention/findings.js';
import type { Readings } from '../attention/readings.js';
import type { PushStatus } from '../otlp/push.js';
import { markup, type Content } from './markup.js';
import { badge, card } from './widgets.js';

const PUSH_FAILING: Finding = {
  severity: 'warning',
  alert: 'SysinfoPushFallingBehind',
  text: 'Push is failing. The error is shown below.',
};

export function attentionCard(readings: Readings, push: PushStatus | undefined): Content {
  const findings = [...findTrouble(readings), ...(push?.lastProblem === undefined ? [] : [PUSH_FAILING])];
  if (findings.length === 0) return card('Attention', markup`<p class="fine">${NOTHING_FOUND}</p>`, { wide: true });
  const rows = findings.map(
    ({ severity, text, alert }) =>
      markup`<li>${badge(severity === 'critical' ? 'bad' : 'warn', severity)}<span>${text}</span><span class="dim">${alert}</span></li>`,
  );
  const hint = markup`<p class="dim">The manual's page on alerts says what to do, under each of these names.</p>`;
  return card('Needs attention', [markup`<ul class="findings">${rows}</ul>`, hint], { wide: true });
}
