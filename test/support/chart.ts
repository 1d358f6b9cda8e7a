import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import type { IPodSpec } from 'kubernetes-models/v1';
import { parseAllDocuments } from 'yaml';
import { tempFile } from './fake-host.js';
import { CHECKOUT, peerBinary } from './processes.js';

const CHART = join(CHECKOUT, 'helm/sysinfo-exporter');

/** Throws with Helm's own words where it fails. Neither `lint` nor `template` asks a cluster. */
export function helm(args: string[], values: object): string {
  const valuesFile = tempFile(JSON.stringify({ image: { repository: 'sysinfo-exporter' }, ...values }));
  const run = spawnSync(peerBinary('helm'), [...args, CHART, `--values=${valuesFile}`], { encoding: 'utf8' });
  if (run.status !== 0) throw run.error ?? new Error(run.stdout + run.stderr);
  return run.stdout;
}

/** The release `hosts`, in the namespace `monitoring`. */
export function render(values: object = {}) {
  const text = helm(['template', '--namespace=monitoring', 'hosts'], values);
  const objects = parseAllDocuments(text).map((document) => {
    if (document.errors.length > 0) throw document.errors[0];
    return document.toJS();
  });
  const one = (kind: string) => objects.find((object) => object.kind === kind);
  const pod: IPodSpec = one('DaemonSet').spec.template.spec;
  return { objects, one, pod, container: pod.containers[0]! };
}
