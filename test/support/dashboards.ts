// The committed dashboards and rules, read as Grafana and Prometheus would read them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { CHECKOUT } from './processes.js';

export interface Panel {
  id: number;
  type: string;
  title: string;
  description?: string;
  datasource?: { uid: string };
  gridPos: { x: number; y: number; w: number; h: number };
  fieldConfig?: { defaults: { unit?: string } };
  targets?: { expr: string; refId: string; legendFormat?: string }[];
  transformations?: { id: string; options: { indexByName?: Record<string, number> } }[];
  panels?: Panel[];
}

export interface Dashboard {
  uid: string;
  title: string;
  editable: boolean;
  tags: string[];
  links: object[];
  panels: Panel[];
  templating: { list: { name: string; type: string; query: string; includeAll?: boolean }[] };
}

export interface Rule {
  alert: string;
  expr: string;
  labels: Record<string, string>;
  annotations: Record<string, string>;
}

export const readCheckout = (path: string) => readFileSync(join(CHECKOUT, path), 'utf8');

export const dashboards: Dashboard[] = readdirSync(join(CHECKOUT, 'dashboards'))
  .filter((name) => name.endsWith('.json'))
  .map((name) => JSON.parse(readCheckout(`dashboards/${name}`)));

export const RULES_FILE = join(CHECKOUT, 'deploy/alerts.yml');
export const rules: Rule[] = parse(readFileSync(RULES_FILE, 'utf8')).groups[0].rules;

/** With the rows, and what is folded into them. */
export const everythingOn = ({ panels }: Dashboard) => panels.flatMap((panel) => [panel, ...(panel.panels ?? [])]);
export const panelsOf = (dashboard: Dashboard) => everythingOn(dashboard).filter(({ type }) => type !== 'row');
export const queriesOf = ({ targets = [] }: Panel) => targets.map(({ expr }) => expr);

/** Fills in the variables. Both stand for All unless they are given. */
export function interpolate(query: string, { job = '.+', instance = '.+' } = {}): string {
  const values: Record<string, string> = { job, instance, __rate_interval: '2m', __range: '3h' };
  return query.replace(/\$([a-z_]+)/g, (variable, name: string) => values[name] ?? variable);
}

/** These come from a running kernel or systemd, and not from files, so the guest's test checks their queries. */
export const isLiveOnly = (name: string) => /^(node_systemd|sysinfo_tcp_listen)_/.test(name);
export const needsLiveHost = (query: string) => selectorsIn(query).every(({ name }) => isLiveOnly(name));

const KEYWORDS = new Set(['and', 'or', 'unless', 'bool', 'offset']);

/** Whatever is left when the rest of PromQL is taken away, so that a misspelt prefix is found too. */
export function selectorsIn(query: string): { name: string; matchers: string }[] {
  const bare = query
    .replace(/"(?!\$job"|\$instance")(?:[^"\\]|\\.)*"|("\$\w+")/g, (_, variable = '""') => variable)
    .replace(/\[[^\]]*\]/g, '')
    .replace(/\b(by|without|on|ignoring|group_left|group_right) \([^)]*\)/g, '');
  return [...bare.matchAll(/\b([a-zA-Z_:][\w:]*)\b(\{[^}]*\}|\s*\()?/g)]
    .map(([, name = '', matchers = '']) => ({ name, matchers }))
    .filter(({ name, matchers }) => !KEYWORDS.has(name) && !matchers.endsWith('('));
}
