import { setFlagsFromString } from 'node:v8';
import type { Attributes } from '@opentelemetry/api';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { MeterProvider } from '@opentelemetry/sdk-metrics';
import { TimeoutError, withDeadline } from '../host/deadline.js';
import { describeError, errorCode } from '../host/errors.js';
import type { Agent } from '../metrics/agent.js';
import { toBatches, type Batch } from './batch.js';
import type { PushConfig } from './config.js';
import { Delivery } from './delivery.js';
import { DISK_TIMEOUT_MILLIS } from '../host/disk-calls.js';
import type { ResourcePoints } from './encoding/request.js';
import { publicAddress } from './endpoint.js';
import { deliveryMetrics } from './metrics.js';
import type { Push, PushStatus } from './push.js';
import { probeReading } from './probe.js';
import { ProcessMetrics } from './processes.js';
import { createProducer, quietHost } from './producer.js';
import { Queue, type QueueOptions } from './queue.js';
import { ScatteredReader } from './reader.js';
import { describeResource } from './resource.js';
import { Spool } from './spool/spool.js';
import { Connection } from './transport/connection.js';

/** Retries slow down to one an interval, within these bounds. */
const BACKOFF_LIMIT_MILLIS = { least: 5000, most: 30_000 };

/** How old a scrape's reading may be for a push to use it. */
const MAX_REUSE_MILLIS = 30_000;

interface Running {
  readonly sdk: MeterProvider;
  readonly queue: Queue;
  readonly delivery: Delivery;
}

/** Joins the parts: producer, reader, encoding, queue, delivery, connection. */
export class Pusher implements Push {
  private readonly connection: Connection;
  private running: Running | undefined;
  private isStopping = false;

  constructor(
    private readonly agent: Agent,
    private readonly config: PushConfig,
  ) {
    this.connection = new Connection(config.connection);
  }

  async start(): Promise<void> {
    // undici's HTTP parser is WebAssembly. Optimizing it would take over 10 MiB, to read a few short replies.
    // The first flag implies the others only on the command line.
    setFlagsFromString('--liftoff-only --no-wasm-tier-up --no-wasm-dynamic-tiering');
    await this.connection.load();
    const { logger } = this.agent;
    const { intervalMillis, maxQueueBytes, names, protocol } = this.config;
    const queue = new Queue({ maxMemoryBytes: maxQueueBytes, disk: await this.openDisk(), logger });
    const maxBackoffMillis = Math.min(Math.max(intervalMillis, BACKOFF_LIMIT_MILLIS.least), BACKOFF_LIMIT_MILLIS.most);
    const resource = {
      ...describeResource(this.agent, names, this.config.detectors),
      ...this.config.resourceAttributes,
    };
    const probe = (): Batch => this.encode([probeReading(resource)])[0] as Batch;
    const delivery = new Delivery({
      queue,
      send: (batch) => this.connection.send(batch),
      probe,
      maxBackoffMillis,
      logger,
    });
    this.running = { sdk: this.createSdk(delivery, resource), queue, delivery };
    this.observe(this.running);
    logger.info('pushing', { endpoint: this.status().endpoint, protocol, names, interval_ms: intervalMillis });
  }

  async stop(): Promise<void> {
    if (this.running === undefined) return;
    const { sdk, queue, delivery } = this.running;
    this.isStopping = true;
    const lastPush = sdk.shutdown().then(() => delivery.flush());
    await withDeadline(lastPush, this.config.shutdownTimeoutMillis, () => undefined);
    delivery.stop();
    this.connection.close();
    await withDeadline(queue.close(), DISK_TIMEOUT_MILLIS, () => undefined);
    const { logger } = this.agent;
    if (queue.pointsInMemory > 0) logger.warn('undelivered readings are lost', { points: queue.pointsInMemory });
    if (queue.spoolBytes) logger.info('undelivered readings stay in the spool', { bytes: queue.spoolBytes });
  }

  status(): PushStatus {
    const { queue, delivery } = this.running ?? {};
    const { endpoint } = this.config.connection;
    return {
      endpoint: this.config.protocol === 'grpc' ? endpoint.origin : publicAddress(endpoint),
      names: this.config.names,
      lastSuccessMillis: delivery?.lastSuccessMillis,
      lastProblem: delivery?.lastProblem,
      sentPoints: delivery?.sentPoints ?? 0,
      rejectedPoints: delivery?.rejectedPoints ?? 0,
      droppedPoints: queue?.droppedPoints ?? 0,
      queuedBytes: (queue?.memoryBytes ?? 0) + (queue?.spoolBytes ?? 0),
    };
  }

  private async openDisk(): Promise<QueueOptions['disk']> {
    if (this.config.spool === undefined) return undefined;
    const { directory, maxBytes } = this.config.spool;
    try {
      return { spool: await Spool.open(directory), maxBytes };
    } catch (error) {
      const problem = describeError(error);
      // A full or hung disk is when the host's numbers are needed most.
      if (!(error instanceof TimeoutError) && !['ENOSPC', 'EDQUOT'].includes(errorCode(error) ?? '')) {
        throw new Error(`cannot use the spool directory ${directory}: ${problem}`, { cause: error });
      }
      this.agent.logger.warn('cannot open the spool; keeping readings in memory until a restart', { problem });
      return undefined;
    }
  }

  private encode(resources: readonly ResourcePoints[]): Batch[] {
    const { protocol, maxRequestBytes } = this.config;
    return toBatches(resources, protocol === 'grpc' ? 'http/protobuf' : protocol, maxRequestBytes);
  }

  private createSdk(delivery: Delivery, resource: Attributes): Running['sdk'] {
    const { agent, config } = this;
    const { names, temporality } = config;
    const processes = config.processes && new ProcessMetrics(quietHost(agent), { ...config.processes, temporality });
    if (processes !== undefined) agent.own.observe(deliveryMetrics.omittedProcesses, () => processes.omittedCount);
    const hostAttributes = Object.fromEntries(Object.entries(resource).filter(([key]) => !key.startsWith('process.')));
    const maxReuseMillis = (): number => (this.isStopping ? 0 : Math.min(config.intervalMillis, MAX_REUSE_MILLIS));
    const reader = new ScatteredReader({
      producer: createProducer(agent, names, temporality, { maxReuseMillis, marksEnds: true }),
      export: async (reading) => {
        const resources = [reading, ...((await processes?.read(hostAttributes)) ?? [])];
        for (const batch of this.encode(resources)) await delivery.add(batch);
      },
      intervalMillis: config.intervalMillis,
      timeoutMillis: config.readingTimeoutMillis,
      lastTimeoutMillis: config.shutdownTimeoutMillis / 2,
      logger: agent.logger,
    });
    return new MeterProvider({ resource: resourceFromAttributes(resource), readers: [reader] });
  }

  private observe({ queue, delivery }: Running): void {
    const { own } = this.agent;
    const hasSpool = this.config.spool !== undefined;
    own.observe(deliveryMetrics.sentPoints, () => delivery.sentPoints);
    own.observe(deliveryMetrics.rejectedPoints, () => delivery.rejectedPoints);
    own.observe(deliveryMetrics.droppedPoints, () => queue.droppedPoints);
    own.observe(deliveryMetrics.failedRequests, () => delivery.failedRequests);
    own.observe(deliveryMetrics.lastSuccess, () => (delivery.lastSuccessMillis ?? 0) / 1000);
    own.observe(deliveryMetrics.queueBytes, () => queue.memoryBytes);
    own.observe(deliveryMetrics.spoolBytes, () => queue.spoolBytes);
    if (hasSpool)
      own.observe(deliveryMetrics.spoolError, () =>
        Number(queue.isSpoolFailing || queue.unreadableRecords > 0 || queue.spoolBytes === undefined),
      );
  }
}
