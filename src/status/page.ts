import { Readings } from '../attention/readings.js';
import type { Collection } from '../metrics/gatherer.js';
import type { PushStatus } from '../otlp/push.js';
import { humanDuration } from '../text/units.js';
import { NAME, VERSION } from '../version.js';
import { collectorCard, collectorVerdict, pushCard } from './agent-cards.js';
import { attentionCard } from './attention-card.js';
import { diskCard, filesystemCard, memoryCard, processorCard } from './host-cards.js';
import { Markup, markup } from './markup.js';
import { STYLE } from './style.js';

export interface StatusPageContent {
  readonly collection: Collection;
  readonly push: PushStatus | undefined;
  /** Paths of this agent, by title. */
  readonly links: Readonly<Record<string, string>>;
}

export function renderStatusPage({ collection, push, links }: StatusPageContent): string {
  const { families, results, timeMillis } = collection;
  const readings = new Readings(families);
  const uname = (label: string): string | undefined => readings.label('node_uname_info', label);
  const hostName = uname('nodename') ?? NAME;
  const bootSeconds = readings.value('node_boot_time_seconds');
  const summary = [
    readings.label('node_os_info', 'pretty_name'),
    [uname('sysname'), uname('release')].join(' ').trim(),
    uname('machine'),
    bootSeconds && `up ${humanDuration(timeMillis / 1000 - bootSeconds)}`,
  ].filter(Boolean);
  // Relative, so that they still work behind a proxy that adds a prefix.
  const anchors = Object.entries(links).map(([title, path]) => markup`<a href=".${path}">${title}</a>`);
  const hostCards = [processorCard, memoryCard, diskCard, filesystemCard].map((hostCard) => hostCard(readings));

  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${hostName} · ${NAME}</title>
<style>${new Markup(STYLE)}</style>
<header>
<div><h1>${hostName}</h1><p class="dim">${summary.join(' · ')}</p></div>
<nav>${collectorVerdict(results)}${anchors}</nav>
</header>
<main>${attentionCard(readings, results, push)}${hostCards}${pushCard(push, timeMillis)}${collectorCard(results)}</main>
<footer class="dim">${NAME} ${VERSION} · read at ${new Date(timeMillis).toISOString().slice(0, 19).replace('T', ' ')} UTC</footer>
</html>
`.source;
}
