// Starting programs for end-to-end tests and benchmarks. Everything listens on loopback, and is ended by its own id.
import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));
export const AGENT_BIN = join(CHECKOUT, 'dist/bin.cjs');

/** The cache of scripts/install-tools. */
export const TOOLS =
  process.env.SYSINFO_PEERS ?? join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'sysinfo-exporter-peers');

/** A Go program that scripts/install-tools has built. */
export function peerBinary(
  name: 'otelcol' | 'helm' | 'node_exporter' | 'nfpm' | 'prometheus' | 'victoria-metrics',
): string {
  return join(TOOLS, 'bin', name);
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Asks until the answer is truthy. An exception counts as "not yet", and is shown if time runs out. */
export async function eventually<T>(what: string, ask: () => T | Promise<T>, timeoutMillis = 60_000) {
  const deadlineMillis = performance.now() + timeoutMillis;
  let cause: unknown;
  while (performance.now() < deadlineMillis) {
    try {
      const answer = await ask();
      if (answer) return answer;
    } catch (error) {
      cause = error;
    }
    await sleep(50);
  }
  throw new Error(`timed out waiting for ${what}`, { cause });
}

export interface Running {
  readonly child: ChildProcess;
  readonly pid: number;
  /** Standard output and error so far. */
  output(): string;
  /** Sends the signal, then SIGKILL after 10 s. Gives the exit status, or the signal that ended it. */
  stop(signal?: NodeJS.Signals): Promise<number | string | null>;
}

const children = new Set<ChildProcess>();
process.on('exit', () => children.forEach((child) => child.kill('SIGKILL')));

export function start(command: string, args: readonly string[], options: SpawnOptions = {}): Running {
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  children.add(child);
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream?.on('data', (chunk: Buffer) => (output += chunk.toString()));
  const ended = new Promise<void>((resolve) => {
    child.on('exit', () => resolve());
    child.on('error', (error) => {
      output += error.message;
      resolve();
    });
  });
  return {
    child,
    pid: child.pid ?? NaN,
    output: () => output,
    async stop(signal = 'SIGTERM') {
      child.kill(signal);
      const force = setTimeout(() => child.kill('SIGKILL'), 10_000);
      await ended;
      clearTimeout(force);
      children.delete(child);
      return child.exitCode ?? child.signalCode;
    },
  };
}

export interface Serving extends Running {
  /** `127.0.0.1:port` */
  readonly address: string;
  readonly url: string;
}

/** Starts a program that takes `--web.listen-address`, and waits until it answers on `readyPath`. */
export async function startServer(
  command: string,
  args: readonly string[],
  readyPath = '/',
  options?: SpawnOptions,
): Promise<Serving> {
  const address = `127.0.0.1:${await freePort()}`;
  const running = start(command, [...args, `--web.listen-address=${address}`], options);
  const url = `http://${address}`;
  try {
    await eventually(command, async () => running.child.exitCode !== null || (await fetch(url + readyPath)).ok);
    if (running.child.exitCode !== null) throw new Error('it has exited');
  } catch (error) {
    await running.stop();
    throw new Error(`${command} did not start:\n${running.output()}`, { cause: error });
  }
  return { ...running, address, url };
}

/** The built agent, as users start it. */
export function startAgent(args: readonly string[] = [], environment: NodeJS.ProcessEnv = {}): Promise<Serving> {
  return startServer(AGENT_BIN, args, '/-/ready', { env: { ...process.env, ...environment } });
}
