// The packaged agent in a guest, and node_exporter beside it.
import { parseExposition, type ParsedSample } from '../exposition.js';
import { eventually, peerBinary } from '../processes.js';
import { releaseFile } from '../release.js';
import type { Guest } from './guest.js';

export const AGENT_PORT = 9100;
export const PEER_PORT = 9101;

/** Emulated CPUs are slow, and more so on a busy machine. */
export const PATIENCE_MILLIS = 120_000;
export const PATIENT_FLAGS =
  '--collector.timeout=60s --collector.filesystem.mount-timeout=30s --collector.systemd.timeout=50s';

export class Scrape {
  constructor(readonly samples: ParsedSample[]) {}

  /** The samples of a metric that have at least these labels. */
  all(name: string, labels: Record<string, string> = {}): ParsedSample[] {
    const wanted = Object.entries(labels);
    return this.samples.filter(
      (sample) => sample.name === name && wanted.every(([key, text]) => sample.labels[key] === text),
    );
  }

  value(name: string, labels?: Record<string, string>): number | undefined {
    return this.all(name, labels)[0]?.value;
  }

  /** Each value of one label, to the sample's value. */
  by(label: string, name: string, labels?: Record<string, string>): Record<string, number> {
    return Object.fromEntries(this.all(name, labels).map((sample) => [sample.labels[label], sample.value]));
  }
}

/** Waits for a server that is still starting. */
export function scrapeGuest(guest: Guest, port = AGENT_PORT): Promise<Scrape> {
  const ask = async () => {
    const response = await fetch(`${guest.url(port)}/metrics`, { signal: AbortSignal.timeout(70_000) });
    return response.ok ? new Scrape(parseExposition(await response.text())) : undefined;
  };
  return eventually(`port ${port} of the guest`, ask, PATIENCE_MILLIS);
}

export function installDeb(guest: Guest, deb = releaseFile.deb('amd64')): Promise<string> {
  return guest.run(`DEBIAN_FRONTEND=noninteractive apt install -y ${guest.share(deb)} 2>&1`);
}

/** Takes effect at the service's next start. */
export function setFlags(guest: Guest, flags = ''): Promise<void> {
  return guest.write('/etc/default/sysinfo-exporter', `ARGS=${PATIENT_FLAGS} ${flags}\n`);
}

/** What the service has logged since it last started. */
export function serviceLog(guest: Guest): Promise<string> {
  return guest.run(`journalctl --sync
    journalctl -o cat _SYSTEMD_INVOCATION_ID=$(systemctl show -P InvocationID sysinfo-exporter)`);
}

export async function startNodeExporter(guest: Guest, flags = '', user = 'nobody'): Promise<void> {
  await guest.run(`cp ${guest.share(peerBinary('node_exporter'))} /usr/local/bin
    systemd-run --quiet --unit=node_exporter -p User=${user} node_exporter --web.listen-address=:${PEER_PORT} ${flags}`);
}

/** How often the kernel has asked systemd to mount something for the agent. */
export async function automountRequests(guest: Guest): Promise<number> {
  const journal = await guest.run('journalctl --sync; journalctl -b -o cat _PID=1');
  return journal.split('\n').filter((line) => /Got automount request.*\((sysinfo|libuv|node|MainThread)/.test(line))
    .length;
}
