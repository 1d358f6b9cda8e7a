// Comparing a scrape of ours with one of node_exporter's.
import type { ParsedSample } from './exposition.js';

/** Series that describe the exporter, not the host. */
const ABOUT_THE_EXPORTER = /^(node_exporter_build_info|node_scrape_collector_|process_network_)/;

/** Values that stay as they are while a test runs. */
const CONSTANT = new RegExp(
  [
    '_info$|_(max|maximum|limit|size|Total|MemTotal|SwapTotal|VmallocTotal|Hugepagesize)(_bytes|_bits|_hertz)?$',
    '^node_(boot_time_seconds|os_version|cpu_online|time_zone_offset_seconds|selinux_|textfile_|time_clocksource)',
    '^node_nvmesubsystem_|^node_network_(supported_|advertised_|autonegotiate|pause_|asymmetricpause_)',
    '^node_filesystem_(readonly|device_error)|^node_netstat_Ip_Forwarding',
    '^node_network_(address_assign_type|carrier$|device_id|dormant|flags|iface_|mtu_bytes|name_assign_type)',
    '^node_network_(net_dev_group|protocol_type|speed_bytes|transmit_queue_length|up)',
  ].join('|'),
);

export function hostSamples(samples: ParsedSample[]): ParsedSample[] {
  return samples.filter(({ name }) => /^(node|promhttp|process)_/.test(name) && !ABOUT_THE_EXPORTER.test(name));
}

const sameSeries = (their: ParsedSample, ours: ParsedSample[]) => ours.find(({ key }) => key === their.key);

/** Each series of theirs that we lack, or that has another type or constant value. */
export function differences(theirs: ParsedSample[], ours: ParsedSample[], counterpartOf = sameSeries): string[] {
  return hostSamples(theirs).flatMap((their) => {
    const our = counterpartOf(their, ours);
    if (our === undefined) return `${their.key} is missing`;
    if (our.type !== their.type) return `${their.key} is of type ${our.type}, not ${their.type}`;
    const isConstant = their.name.startsWith('node_') && CONSTANT.test(their.name);
    return isConstant && our.value !== their.value ? `${their.key} is ${our.value}, not ${their.value}` : [];
  });
}

/**
 * Each series of node_exporter's that we lack, or whose value is not between those of its scrapes before and after ours.
 * `isRestless` names those that rise and fall, or that count from when their exporter started: they need only be there.
 */
export function disagreements([before, ours, after]: ParsedSample[][], isRestless: RegExp): string[] {
  const [ourByKey, laterByKey] = [ours!, after!].map(
    (samples) => new Map(samples.map((sample) => [sample.key, sample])),
  );
  return hostSamples(before!).flatMap(({ key, name, type, value }) => {
    const [our, later] = [ourByKey!.get(key), laterByKey!.get(key)];
    if (later === undefined || !name.startsWith('node_')) return [];
    if (our?.type !== type) return `${key} is ${our ? `of type ${our.type}` : 'missing'}`;
    const isBetween = our!.value >= Math.min(value, later.value) && our!.value <= Math.max(value, later.value);
    return isBetween || isRestless.test(key) ? [] : `${key} is ${our!.value}, not ${value} to ${later.value}`;
  });
}
