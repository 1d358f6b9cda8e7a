// The agent's cost beside Debian's node_exporter and a bare Node server, defaults against defaults, in one run.
import { setTimeout as sleep } from 'node:timers/promises';
import { startAgent, type Serving } from '../test/support/processes.js';
import { startBareNode, startNodeExporter, startReceiver } from './contenders.js';
import {
  countSeries,
  cpuMillisPerScrape,
  cpuSeconds,
  describeMachine,
  mebibytes,
  milliseconds,
  printTable,
  residentBytes,
  scrapeOnce,
  sideBySide,
  WARM_UP_SCRAPES,
} from './measure.js';

/** The contenders take short turns, so that whatever else the machine does meets them alike. */
const TURNS = 10;
const SCRAPES_PER_TURN = 100;
const PACED_SCRAPES = 60;
const IDLE_SECONDS = 30;

function row(
  figure: string,
  ours: number,
  theirs: number,
  show: (value: number) => string,
  peer = 'node_exporter',
): string[] {
  return [figure, show(ours), `${show(theirs)} (${peer})`, theirs > 0 ? (ours / theirs).toFixed(2) : ''];
}

async function startAndScrape(startIt: () => Promise<Serving>): Promise<[Serving, number]> {
  const startMillis = performance.now();
  const serving = await startIt();
  await scrapeOnce(serving);
  return [serving, performance.now() - startMillis];
}

async function idleCpuMillis({ pid }: Serving): Promise<number> {
  const beforeSeconds = cpuSeconds(pid);
  await sleep(IDLE_SECONDS * 1000);
  return (cpuSeconds(pid) - beforeSeconds) * 1000;
}

async function pushingAgentBytes(): Promise<number> {
  const receiver = await startReceiver();
  const pusher = await startAgent([], {
    OTEL_EXPORTER_OTLP_ENDPOINT: receiver.url,
    OTEL_METRIC_EXPORT_INTERVAL: '1000',
  });
  await cpuMillisPerScrape(pusher, { scrapes: WARM_UP_SCRAPES, intervalMillis: 60 });
  const bytes = residentBytes(pusher.pid);
  await pusher.stop();
  receiver.close();
  if (receiver.requests() === 0) throw new Error(`nothing was pushed:\n${pusher.output()}`);
  return bytes;
}

const [agent, agentStartMillis] = await startAndScrape(startAgent);
const [peer, peerStartMillis] = await startAndScrape(startNodeExporter);
const bare = await startBareNode();
// Before any load: the stricter base, since a bare server also grows when it is asked.
const bareBytes = residentBytes(bare.pid);

const [agentCold, peerCold] = [
  await cpuMillisPerScrape(agent, { scrapes: WARM_UP_SCRAPES }),
  await cpuMillisPerScrape(peer, { scrapes: WARM_UP_SCRAPES }),
];
const [agentBytes, peerBytes] = [residentBytes(agent.pid), residentBytes(peer.pid)];

let [agentWarm, peerWarm] = [0, 0];
for (let turn = 0; turn < TURNS; turn++) {
  agentWarm += (await cpuMillisPerScrape(agent, { scrapes: SCRAPES_PER_TURN })) / TURNS;
  peerWarm += (await cpuMillisPerScrape(peer, { scrapes: SCRAPES_PER_TURN })) / TURNS;
}
const [agentPaced = NaN, peerPaced = NaN] = await sideBySide([agent, peer], {
  scrapes: PACED_SCRAPES,
  intervalMillis: 1000,
});
const [agentIdle, peerIdle] = await Promise.all([idleCpuMillis(agent), idleCpuMillis(peer)]);

console.log(`${describeMachine()}\n`);
printTable(
  ['Figure', 'sysinfo-exporter', 'Beside', 'Ratio'],
  [
    row('Series', await countSeries(agent), await countSeries(peer), String),
    row('CPU per scrape, back to back', agentWarm, peerWarm, milliseconds),
    row(`The same, over the first ${WARM_UP_SCRAPES}`, agentCold, peerCold, milliseconds),
    row('CPU per scrape, one a second', agentPaced, peerPaced, milliseconds),
    row(`CPU in ${IDLE_SECONDS} s of rest`, agentIdle, peerIdle, milliseconds),
    row('From start to the first scrape', agentStartMillis, peerStartMillis, milliseconds),
    row(`Memory after ${WARM_UP_SCRAPES} scrapes`, agentBytes, bareBytes, mebibytes, 'bare Node'),
    row('The same, pushing every second', await pushingAgentBytes(), bareBytes, mebibytes, 'bare Node'),
    row('The same, without push', agentBytes, peerBytes, mebibytes),
  ],
);
await Promise.all([agent, peer, bare].map((running) => running.stop()));
