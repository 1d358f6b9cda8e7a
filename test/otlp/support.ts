import { gzipSync } from 'node:zlib';
import { loadavg } from '../../src/collectors/cpu/loadavg.js';
import type { Environment } from '../../src/config/environment.js';
import { createLogger } from '../../src/log/logger.js';
import type { Batch } from '../../src/otlp/batch.js';
import { readPushConfig } from '../../src/otlp/config.js';
import { Variables } from '../../src/otlp/variables.js';
import { agentOn } from '../support/collect.js';
import { fakeHost, type Tree } from '../support/fake-host.js';

export function batchOf(text: string, pointCount = 1): Batch {
  return { protocol: 'http/json', pointCount, gzipped: gzipSync(text) };
}

export function recordingLogger() {
  const logs: string[] = [];
  return { logs, logger: createLogger({ level: 'info', format: 'logfmt', write: (line) => logs.push(line) }) };
}

/** An agent that reads only the load averages. */
export function smallAgent(args: string[] = [], tree: Tree = {}) {
  const host = fakeHost({ 'proc/loadavg': '0.50 0.25 0.10 1/100 999\n', ...tree });
  return agentOn([loadavg], host, ['--collector.disable-defaults', ...args]);
}

export function configFor(url: string, args: string[] = [], environment: Environment = {}) {
  const { agent, logs } = smallAgent(args);
  const variables = new Variables(environment, agent.settings, agent.logger);
  return { ...readPushConfig(new URL(url), variables, agent), logs };
}
