import { once } from 'node:events';
import type { Worker } from 'node:worker_threads';
import onDemand from '../../dependencies/on-demand.cjs';

/** The thread costs memory, and is needed again only for a new or a wrong password. */
const IDLE_MILLIS = 5000;

/** Runs bcrypt, which is slow by design, off the event loop and one job at a time. */
export class BcryptThread {
  private worker: Worker | undefined;
  private idleTimer: NodeJS.Timeout | undefined;
  private lastJob: Promise<unknown> = Promise.resolve();
  private readonly closing = new AbortController();

  /** The index of the first hash that is this password's, or -1. It works on no hash after that one. */
  findMatch(password: string, hashes: readonly string[]): Promise<number> {
    const job = this.lastJob.then(() => this.run(password, hashes));
    this.lastJob = job.catch(() => this.stop());
    return job;
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.stop();
  }

  private async run(password: string, hashes: readonly string[]): Promise<number> {
    const { signal } = this.closing;
    signal.throwIfAborted();
    clearTimeout(this.idleTimer);
    this.worker ??= startWorker();
    this.worker.postMessage({ password, hashes });
    const [index] = (await once(this.worker, 'message', { signal })) as [number];
    this.idleTimer = setTimeout(() => void this.stop(), IDLE_MILLIS);
    return index;
  }

  private async stop(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    clearTimeout(this.idleTimer);
    await worker?.terminate();
  }
}

function startWorker(): Worker {
  const program = `
    const { parentPort } = require('node:worker_threads');
    const { compareSync } = ${onDemand.bcryptInWorker()};
    parentPort.on('message', ({ password, hashes }) => {
      parentPort.postMessage(hashes.findIndex((hash) => compareSync(password, hash)));
    });`;
  return new (process.getBuiltinModule('node:worker_threads').Worker)(program, { eval: true, execArgv: [] });
}
