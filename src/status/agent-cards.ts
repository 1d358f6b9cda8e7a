import type { CollectorResult } from '../metrics/collector-runner.js';
import type { PushStatus } from '../otlp/push.js';
import { humanBytes, humanDuration } from '../text/units.js';
import { markup, type Content } from './markup.js';
import { badge, card, facts, plural } from './widgets.js';

export function pushCard(push: PushStatus | undefined, nowMillis: number): Content {
  if (push === undefined) {
    return card(
      'OTLP push',
      markup`<p class="dim">Off. Set <code>OTEL_EXPORTER_OTLP_ENDPOINT</code> to switch it on.</p>`,
      { wide: true },
    );
  }
  const { lastProblem, lastSuccessMillis } = push;
  const working = lastSuccessMillis === undefined ? badge('warn', 'starting') : badge('fine', 'working');
  const rows = facts([
    ['State', lastProblem === undefined ? working : [badge('bad', 'failing'), ' ', lastProblem]],
    ['Endpoint', `${push.endpoint} (${push.names})`],
    [
      'Last success',
      lastSuccessMillis === undefined ? 'none yet' : `${humanDuration((nowMillis - lastSuccessMillis) / 1000)} ago`,
    ],
    ['Points', `${push.sentPoints} sent, ${push.rejectedPoints} rejected, ${push.droppedPoints} dropped`],
    ['Waiting', humanBytes(push.queuedBytes)],
  ]);
  return card('OTLP push', rows, { wide: true });
}

export function collectorVerdict(results: readonly CollectorResult[]): Content {
  const failing = results.filter(({ success }) => !success).length;
  const troubled = results.filter(({ problem }) => problem !== undefined).length;
  if (failing > 0) return badge('bad', `${plural(failing, 'collector')} failing`);
  return troubled > 0
    ? badge('warn', `${plural(troubled, 'collector')} with faults`)
    : badge('fine', 'All collectors healthy');
}

export function collectorCard(results: readonly CollectorResult[]): Content {
  const byName = results.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const isIdle = ({ seriesCount, problem }: CollectorResult): boolean => seriesCount === 0 && problem === undefined;
  const idleNames = byName.filter(isIdle).map(({ name }) => name);
  const problems = byName.map(({ name, success, problem, omittedCount = 0 }) => [
    problem !== undefined && markup`<p>${badge(success ? 'warn' : 'bad', name)} ${problem}</p>`,
    omittedCount > 0 && markup`<p>${badge('warn', name)} a cap left out ${plural(omittedCount, 'item')}</p>`,
  ]);
  const rows = byName
    .filter((result) => !isIdle(result))
    .map(({ name, success, problem, seriesCount, durationSeconds }) => {
      const [level, health] = !success
        ? ['bad', 'failing']
        : problem === undefined
          ? ['fine', 'healthy']
          : ['warn', 'has faults'];
      return markup`<li><span class="dot ${level}" role="img" aria-label="${health}"></span><span>${name}</span><span class="dim">${seriesCount} series</span><span class="dim">${(durationSeconds * 1000).toFixed(durationSeconds < 0.01 ? 2 : 0)} ms</span></li>`;
    });
  const idle =
    idleNames.length > 0 && markup`<p class="dim">Nothing to report on this host: ${idleNames.join(', ')}.</p>`;
  return card('Collectors', [problems, markup`<ul class="collectors">${rows}</ul>`, idle], { wide: true });
}
