import { humanBytes } from '../text/units.js';
import { markup, type Content, type Markup } from './markup.js';

/** The page is a glance. A host with a thousand mounts has `report` and `/metrics`. */
const MAX_LISTED = 24;

export function card(title: string, body: Content, { wide = false } = {}): Markup {
  return markup`<section class="${wide ? 'card wide' : 'card'}"><h2>${title}</h2>${body}</section>`;
}

/** Rows without a value are left out. */
export function facts(rows: readonly (readonly [name: string, value: Content])[]): Markup {
  const given = rows.filter(([, value]) => value !== undefined && value !== false && value !== '');
  return markup`<dl>${given.map(([name, value]) => markup`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`;
}

export function listed<Item>(items: readonly Item[], render: (item: Item) => Content): Content {
  const more = items.length - MAX_LISTED;
  return [items.slice(0, MAX_LISTED).map(render), more > 0 && markup`<p class="dim">and ${more} more</p>`];
}

export function labelledBar(name: Content, detail: Content, bar?: Content): Markup {
  return markup`<div class="gauge"><div class="line"><span>${name}</span><span class="dim">${detail}</span></div>${bar}</div>`;
}

export function usageBar(name: Content, usedBytes: number, capacityBytes: number): Markup {
  const percent = capacityBytes > 0 ? Math.min(100, (usedBytes / capacityBytes) * 100) : 0;
  const level = percent >= 90 ? 'bad' : percent >= 80 ? 'warn' : 'fine';
  const bar = markup`<div class="bar"><i class="${level}" style="width:${percent.toFixed(1)}%"></i></div>`;
  return labelledBar(name, `${humanBytes(usedBytes)} of ${humanBytes(capacityBytes)} · ${Math.round(percent)}%`, bar);
}

export function badge(level: 'fine' | 'warn' | 'bad', text: string): Markup {
  return markup`<span class="badge ${level}">${text}</span>`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
