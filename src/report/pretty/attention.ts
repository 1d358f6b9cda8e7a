import { NOTHING_FOUND, type Finding } from '../../attention/findings.js';
import { dim, type Row, type Section } from './table.js';

export function attentionSection(findings: readonly Finding[]): Section {
  if (findings.length === 0) return { title: 'Attention', tables: [[[{ text: NOTHING_FOUND, style: 'green' }]]] };
  const rows = findings.map(({ severity, alert, text }): Row => [
    { text: severity, style: severity === 'critical' ? 'red' : 'yellow' },
    dim(alert),
    text,
  ]);
  return { title: 'Needs attention', tables: [rows] };
}
