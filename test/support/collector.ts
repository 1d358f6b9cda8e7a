import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pointsIn, type OtlpPoint } from './otlp.js';
import { eventually, freePort, peerBinary, start } from './processes.js';

/** Components by name, as in the Collector's configuration. All of them join its one pipeline. */
export interface CollectorComponents {
  receivers?: object;
  exporters?: object;
}

/** A real OpenTelemetry Collector that takes OTLP over HTTP and gRPC on loopback, and writes what it gets to a file. */
export async function startCollector({ receivers: more = {}, exporters: others = {} }: CollectorComponents = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'sysinfo-collector-'));
  const [configFile, outputFile] = [join(folder, 'config.yaml'), join(folder, 'metrics.json')];
  const address = `127.0.0.1:${await freePort()}`;
  const grpcAddress = `127.0.0.1:${await freePort()}`;
  const receivers = {
    otlp: { protocols: { http: { endpoint: address }, grpc: { endpoint: grpcAddress, max_recv_msg_size_mib: 1 } } },
    ...more,
  };
  const exporters = { file: { path: outputFile, flush_interval: '100ms' }, ...others };
  const service = {
    telemetry: { metrics: { level: 'none' } },
    pipelines: { metrics: { receivers: Object.keys(receivers), exporters: Object.keys(exporters) } },
  };
  writeFileSync(configFile, JSON.stringify({ receivers, exporters, service }));
  const running = start(peerBinary('otelcol'), [`--config=${configFile}`]);
  const stop = async () => {
    await running.stop();
    rmSync(folder, { recursive: true, force: true });
  };
  try {
    await eventually(
      'the Collector',
      () => running.child.exitCode !== null || /Everything is ready/.test(running.output()),
    );
    if (running.child.exitCode !== null) throw new Error('it has exited');
  } catch (error) {
    await stop();
    throw new Error(`the Collector did not start:\n${running.output()}`, { cause: error });
  }
  return {
    ...running,
    url: `http://${address}`,
    urlFor: (protocol: string) => `http://${protocol === 'grpc' ? grpcAddress : address}`,
    /** Everything so far, in the order of arrival. The last line may be unfinished. */
    points: (): OtlpPoint[] => readFileSync(outputFile, 'utf8').split('\n').slice(0, -1).flatMap(pointsIn),
    stop,
  };
}

export type OtelCollector = Awaited<ReturnType<typeof startCollector>>;
