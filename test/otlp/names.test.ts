import { describe, expect, test } from 'vitest';
import { collectors } from '../../src/collectors/index.js';
import { loadavg } from '../../src/collectors/cpu/loadavg.js';
import type { Family, Sample } from '../../src/metrics/family.js';
import { counter, gauge, untyped, type Metric } from '../../src/metrics/metric.js';
import type { VocabularyName } from '../../src/otlp/flags.js';
import { familyTranslator, prometheusNaming, sysinfoNaming } from '../../src/otlp/names/families.js';
import { createVocabulary } from '../../src/otlp/names/vocabulary.js';
import { createProducer } from '../../src/otlp/producer.js';
import { agentOn, only } from '../support/collect.js';
import { parseExposition } from '../support/exposition.js';
import { fakeHost, type Tree } from '../support/fake-host.js';
import { keyOf } from '../support/otlp.js';

/** Translates readings that are written in the text format. */
function translator(names: VocabularyName, isPerCpu = false) {
  const vocabulary = createVocabulary(names, isPerCpu);
  return (text: string) => {
    const samples = parseExposition(text.replace(/^ +/gm, ''));
    const families = [...new Set(samples.map(({ name }) => name))].map((name) => {
      return { metric: untyped(name, ''), samples: samples.filter((sample) => sample.name === name) };
    });
    const streams = vocabulary.translate({ timeMillis: 5_000_000, families, results: [] });
    return Object.fromEntries(
      streams.flatMap(({ name, points }) =>
        points.map(({ attributes, value }) => [keyOf({ name, attributes }), value]),
      ),
    ) as Record<string, number>;
  };
}

const cpu = (number: number, idle: number, iowait: number) =>
  `node_cpu_seconds_total{cpu="${number}",mode="idle"} ${idle}\nnode_cpu_seconds_total{cpu="${number}",mode="iowait"} ${iowait}\n`;

describe('CPU time', () => {
  test('is summed, has a utilization from the second reading, and does not fall when a CPU goes', () => {
    const translate = translator('hostmetrics');
    expect(translate(cpu(0, 100, 10) + cpu(1, 200, 20))).toEqual({
      'system.cpu.time{state=idle}': 300,
      'system.cpu.time{state=wait}': 30,
    });
    expect(translate(cpu(0, 103, 11))).toEqual({
      'system.cpu.time{state=idle}': 303,
      'system.cpu.time{state=wait}': 31,
      'system.cpu.utilization{state=idle}': 0.75,
      'system.cpu.utilization{state=wait}': 0.25,
    });
    expect(translate(cpu(0, 104, 11) + cpu(1, 201, 20))['system.cpu.time{state=idle}']).toBe(304);
  });

  test('can be kept apart by CPU', () => {
    expect(translator('hostmetrics', true)(cpu(2, 5, 1))['system.cpu.time{cpu=cpu2,state=wait}']).toBe(1);
    expect(translator('semconv', true)(cpu(2, 5, 1))['system.cpu.time{cpu.logical_number=2,cpu.mode=iowait}']).toBe(1);
  });
});

const MOUNT = '{device="/dev/sda1",fstype="ext4",mountpoint="/"}';
const HOST = `node_boot_time_seconds 4000
  node_memory_MemTotal_bytes 1000
  node_memory_MemAvailable_bytes 750
  node_memory_MemFree_bytes 500
  node_memory_Buffers_bytes 10
  node_memory_Cached_bytes 200
  node_memory_SReclaimable_bytes 30
  node_memory_SUnreclaim_bytes 20
  node_memory_HugePages_Total 0
  node_memory_HugePages_Free 0
  node_swap_size_bytes{device="/swap"} 400
  node_swap_used_bytes{device="/swap"} 100
  node_vmstat_pgfault 10
  node_vmstat_pgmajfault 3
  node_vmstat_pswpin 2
  node_disk_written_bytes_total{device="sda"} 512
  node_disk_io_now{device="sda"} 1
  node_filesystem_size_bytes${MOUNT} 100
  node_filesystem_free_bytes${MOUNT} 40
  node_filesystem_avail_bytes${MOUNT} 20
  node_filesystem_readonly${MOUNT} 1
  node_network_receive_packets_total{device="eth0"} 8
  node_network_transmit_drop_total{device="eth0"} 9
  node_tcp_connection_states{state="syn_recv"} 4
  node_tcp_connection_states{state="rx_queued_bytes"} 77
  node_procs_running 2
  node_processes_state{state="S"} 40
  node_processes_state{state="I"} 5
  node_processes_max_processes 32768
  node_processes_max_threads 9000`;

test('hostmetrics names', () => {
  const series = translator('hostmetrics')(HOST);
  const mount = 'device=/dev/sda1,mode=ro,mountpoint=/';
  expect(series).toMatchObject({
    'system.uptime': 1000,
    'system.memory.usage{state=used}': 250,
    'system.memory.usage{state=cached}': 230,
    'system.memory.usage{state=buffered}': 10,
    'system.memory.utilization{state=used}': 0.25,
    'system.paging.usage{device=/swap,state=free}': 300,
    'system.paging.utilization{device=/swap,state=used}': 0.25,
    'system.paging.faults{type=minor}': 7 * 4096,
    'system.paging.operations{direction=page_in,type=major}': 2 * 4096,
    'system.disk.io{device=sda,direction=write}': 512,
    'system.disk.pending_operations{device=sda}': 1,
    [`system.filesystem.usage{${mount},state=reserved,type=ext4}`]: 20,
    [`system.filesystem.utilization{${mount},type=ext4}`]: 0.75,
    'system.network.dropped{device=eth0,direction=transmit}': 9,
    'system.network.connections{protocol=tcp,state=SYN_RECV}': 4,
    'system.network.connections{protocol=tcp,state=LISTEN}': 0,
    'system.processes.count{status=running}': 2,
    'system.processes.count{status=idle}': 5,
  });
  expect(Object.keys(only(series, /^system\.network\.connections/))).toHaveLength(12);
  expect(only(series, /inodes|MemTotal/)).toEqual({});
});

test('semconv names', () => {
  const series = translator('semconv')(HOST);
  const mount = 'system.device=/dev/sda1,system.filesystem.mode=ro,system.filesystem.mountpoint=/';
  expect(series).toMatchObject({
    'system.memory.usage{system.memory.state=buffers}': 10,
    'system.memory.linux.available': 750,
    'system.memory.linux.slab.usage{system.memory.linux.slab.state=unreclaimable}': 20,
    'system.memory.linux.hugepages.usage{system.memory.linux.hugepages.state=used}': 0,
    'system.paging.usage{system.device=/swap,system.paging.state=used}': 100,
    'system.paging.faults{system.paging.fault.type=minor}': 7,
    'system.paging.operations{system.paging.direction=in,system.paging.fault.type=major}': 2,
    'system.disk.io{disk.io.direction=write,system.device=sda}': 512,
    [`system.filesystem.limit{${mount},system.filesystem.type=ext4}`]: 100,
    [`system.filesystem.utilization{${mount},system.filesystem.state=used,system.filesystem.type=ext4}`]: 0.6,
    'system.network.packet.count{network.io.direction=receive,system.device=eth0}': 8,
    'system.network.packet.dropped{network.interface.name=eth0,network.io.direction=transmit}': 9,
    'system.network.connection.count{network.connection.state=syn_received,network.transport=tcp}': 4,
    'system.process.count{process.state=sleeping}': 45,
    'system.process.limit': 9000,
    'sysinfo.node.disk.io.now{device=sda}': 1,
  });
  expect(only(series, /hugepages\.utilization/)).toEqual({});
});

test.each(['hostmetrics', 'semconv', 'prometheus'] as const)('%s invents nothing on an empty host', (names) => {
  expect(translator(names)('')).toEqual({});
});

describe('other families', () => {
  test.each<[Metric, string, string]>([
    [gauge('sysinfo_partition_size_bytes', ''), 'sysinfo.partition.size', 'By'],
    [counter('sysinfo_otlp_sent_points_total', ''), 'sysinfo.otlp.sent.points', ''],
    [counter('node_pressure_io_waiting_seconds_total', ''), 'sysinfo.node.pressure.io.waiting.seconds', 's'],
    [counter('process_cpu_seconds_total', ''), 'sysinfo.exporter.process.cpu', 's'],
    [gauge('backup_age_seconds', ''), 'backup_age_seconds', ''],
  ])('$0.name is $1', (metric, name, unit) => {
    expect(sysinfoNaming(metric)).toMatchObject({ name, unit });
  });

  test('no two declared metrics get one name', () => {
    const declared = new Map(collectors.flatMap(({ metrics }) => metrics).map((metric) => [metric.name, metric]));
    const names = [...declared.values()].map((metric) => sysinfoNaming(metric).name);
    expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
  });

  test('a counter whose name the translation would change is a gauge', () => {
    const names = ['a_total', 'a', 'a_total_b_total'];
    expect(names.map((name) => prometheusNaming(counter(name, '')).isCounter)).toEqual([true, false, false]);
  });

  const histogram = (buckets: Record<string, number>): Family => ({
    metric: { name: 'h', type: 'histogram', help: '', labelNames: [] },
    samples: [
      ...Object.entries(buckets).map(([le, value]): Sample => ({ labels: { le }, value, suffix: '_bucket' })),
      { labels: {}, value: 7, suffix: '_sum' },
    ],
  });

  test('a histogram counts between its bounds', () => {
    const [stream] = familyTranslator(prometheusNaming)(histogram({ '+Inf': 4, '0.5': 1, '1e1': 3 }));
    const value = { count: 4, sum: 7, buckets: { boundaries: [0.5, 10], counts: [1, 2, 1] } };
    expect(stream?.points).toEqual([{ attributes: {}, value }]);
  });

  test.each<Record<string, number>>([{ '1': 2 }, { '1': 2, '+Inf': 1 }, { '+Inf': 1.5 }])(
    'the buckets %j go as gauges',
    (buckets) => {
      const streams = familyTranslator(prometheusNaming)(histogram(buckets));
      expect(streams.map(({ name, kind }) => `${name} ${kind}`)).toEqual(['h_bucket gauge', 'h_sum gauge']);
    },
  );
});

test.each<[string[], string[]]>([
  [[], ['system.network.connections']],
  [['--no-collector.tcpstat'], []],
  [['--collector.disable-defaults'], []],
])('with %j, collectors that are off for /metrics give %j', async (args, expected) => {
  const socket = '0: 0100007F:0016 00000000:0000 0A 00000000:00000000 00:00000000 00000000 0 0 1 1\n';
  const host = fakeHost({ 'proc/net/tcp': `  sl  local_address\n${socket}` });
  const { agent } = agentOn([], host, [...args, '--otlp.metrics-include=^system']);
  const { resourceMetrics } = await createProducer(agent, 'hostmetrics').collect();
  expect(resourceMetrics.scopeMetrics[0]?.metrics.map(({ descriptor }) => descriptor.name)).toEqual(expected);
  expect((await agent.scrape()).results).toEqual([]);
});

test.each<[string[], boolean]>([
  [[], true],
  [['--no-collector.processes'], false],
])('with %j, the processes collector runs: %s', async (args, doesRun) => {
  const { agent } = agentOn([], fakeHost({ 'proc/sys/kernel/pid_max': '32768\n' }), args);
  const { resourceMetrics } = await createProducer(agent, 'semconv').collect();
  const names = resourceMetrics.scopeMetrics[0]?.metrics.map(({ descriptor }) => descriptor.name);
  expect(names?.includes('system.process.limit')).toBe(doesRun);
});

test.each<[VocabularyName, Tree, number[]]>([
  ['hostmetrics', {}, []],
  ['hostmetrics', { 'proc/loadavg': '0.50 0.25 0.10 1/100 999\n' }, [1]],
  ['hostmetrics', { 'proc/loadavg': 'nonsense\n' }, [0]],
  ['prometheus', {}, [1]],
])("in %s with %j, a collector's success is pushed as %j", async (names, tree, expected) => {
  const args = ['--collector.disable-defaults', '--otlp.metrics-include=collector.success'];
  const { resourceMetrics } = await createProducer(agentOn([loadavg], fakeHost(tree), args).agent, names).collect();
  expect(resourceMetrics.scopeMetrics[0]?.metrics[0]?.dataPoints.map(({ value }) => value) ?? []).toEqual(expected);
});
