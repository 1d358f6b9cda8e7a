// The systemd collector beside node_exporter's, with 500 units. It runs in the guest, since it needs a systemd of its own.
// Usage, after `scripts/install-tools guest` and `npm run package -- amd64`: npx tsx bench/systemd.ts
import { sum } from '../src/facts/sum.js';
import { Guest } from '../test/support/guest/guest.js';
import {
  AGENT_PORT,
  installDeb,
  PEER_PORT,
  scrapeGuest,
  setFlags,
  startNodeExporter,
} from '../test/support/guest/service.js';
import { eventually } from '../test/support/processes.js';
import { milliseconds, printTable, scrapeOnce } from './measure.js';

const [UNITS, SCRAPES] = [500, 20];
const FLAGS = '--collector.disable-defaults --collector.systemd';
const CONTENDERS = [
  { unit: 'sysinfo-exporter', port: AGENT_PORT },
  { unit: 'node_exporter', port: PEER_PORT },
];

const guest = await Guest.boot({ guestPorts: [AGENT_PORT, PEER_PORT] });
try {
  await setFlags(guest, `${FLAGS} --no-collector.systemd.enable-restarts-metrics`);
  await Promise.all([installDeb(guest), startNodeExporter(guest, FLAGS)]);
  // They stay active without a process, which spares the emulator 500 forks.
  await guest.run(`cd /run/systemd/system
    for ((i = 0; i < ${UNITS}; i++)); do
      printf '[Service]\\nType=oneshot\\nRemainAfterExit=yes\\nExecStop=/bin/true\\n' > load$i.service; wants+=" load$i.service"
    done
    printf '[Unit]\\nWants=%s\\n' "$wants" > load.target; systemctl daemon-reload; systemctl start load.target`);
  for (const { port } of CONTENDERS) await eventually(`port ${port}`, async () => (await fetch(guest.url(port))).ok);

  const cpuMillis = async (unit: string): Promise<number[]> => {
    const cgroups = `{system.slice/${unit}.service,init.scope,system.slice/dbus.service}`;
    const micros = await guest.run(
      `for cgroup in /sys/fs/cgroup/${cgroups}; do read -r _ used < $cgroup/cpu.stat; echo $used; done`,
    );
    return micros.split('\n').map((text) => Number(text) / 1000);
  };
  const rows = [];
  for (const { unit, port } of CONTENDERS) {
    const before = await cpuMillis(unit);
    for (let scrape = 0; scrape < SCRAPES; scrape++) await scrapeOnce({ url: guest.url(port) });
    const parts = (await cpuMillis(unit)).map((millis, index) => (millis - (before[index] ?? NaN)) / SCRAPES);
    const units = (await scrapeGuest(guest, port)).all('node_systemd_unit_state', { state: 'active' }).length;
    if (units < UNITS) throw new Error(`${unit} reports only ${units} units`);
    rows.push({ unit, units, parts, total: sum(parts, Number) });
  }
  const peerTotal = rows.at(-1)?.total ?? NaN;
  printTable(
    ['CPU per scrape', 'Units', 'Exporter', 'systemd', 'Bus', 'In all', 'Ratio'],
    rows.map(({ unit, units, parts, total }) => [
      unit,
      String(units),
      ...[...parts, total].map(milliseconds),
      (total / peerTotal).toFixed(2),
    ]),
  );
} finally {
  await guest.stop();
}
process.exit(0);
