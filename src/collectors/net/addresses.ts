import { nameFilter } from '../../config/name-filter.js';
import type { Gateway, InterfaceAddress, Resolver } from '../../facts/network.js';
import { INVENTORY_REFRESH_MILLIS } from '../../host/inventory.js';
import { readInterfaceAddresses } from '../../linux/net/interface-addresses.js';
import { readResolver } from '../../linux/net/resolver.js';
import { readDefaultGateways } from '../../linux/net/routes.js';
import { capped } from '../../metrics/capped.js';
import { defineCollector } from '../../metrics/collector.js';
import { gauge } from '../../metrics/metric.js';
import type { Sink } from '../../metrics/sink.js';

const MAX_ADDRESSES = 64;
const MAX_GATEWAYS = 16;
const MAX_SERVERS = 16;

const addressInfo = gauge(
  'sysinfo_network_address_info',
  `Each address that is not loopback, link-local or temporary, up to ${MAX_ADDRESSES}.`,
  ['device', 'family', 'address', 'prefix_length'],
);
const gatewayInfo = gauge('sysinfo_network_default_gateway_info', `Each default route, up to ${MAX_GATEWAYS}.`, [
  'device',
  'family',
  'address',
]);
const domainInfo = gauge('sysinfo_dns_domain_info', 'The first domain that the resolver searches.', ['domain']);
const serverInfo = gauge('sysinfo_dns_server_info', `Each name server, up to ${MAX_SERVERS}.`, ['address']);

/** By default, the interfaces that come and go with containers, and those that hold a cluster's service addresses. */
const deviceFilter = nameFilter('collector.addresses.device', 'interfaces', {
  exclude: '^(veth|cali|lxc[0-9a-f]{12}|br-[0-9a-f]{12}|kube-ipvs)',
});

export interface NetworkIdentity {
  readonly addresses?: readonly InterfaceAddress[];
  readonly gateways?: readonly Gateway[];
  readonly resolver?: Resolver;
}

export const addresses = defineCollector({
  name: 'addresses',
  summary: 'IP addresses, default gateways, DNS domain and name servers.',
  refreshMillis: INVENTORY_REFRESH_MILLIS,
  metrics: [addressInfo, gatewayInfo, domainInfo, serverInfo],
  flags: [deviceFilter],
  create(settings) {
    const isWanted = deviceFilter.resolve(settings);
    return async (host, out) => {
      addNetworkIdentity(out, {
        // An address that no running interface or route accounts for is, as a rule, one of a cluster's thousands.
        addresses: (await readInterfaceAddresses(host)).filter(
          ({ device }) => device !== undefined && isWanted(device),
        ),
        gateways: await readDefaultGateways(host),
        resolver: readResolver(host),
      });
    };
  },
});

export function addNetworkIdentity(out: Sink, { addresses: all = [], gateways = [], resolver }: NetworkIdentity): void {
  const lasting = all.filter(({ scope, isTemporary }) => scope !== 'host' && scope !== 'link' && isTemporary !== true);
  for (const { device, family, address, prefixLength } of capped(out, lasting, MAX_ADDRESSES)) {
    out.addInfo(addressInfo, { device, family, address, prefix_length: prefixLength });
  }
  for (const { device, family, address } of capped(out, gateways, MAX_GATEWAYS)) {
    out.addInfo(gatewayInfo, { device, family, address });
  }
  if (resolver?.domain !== undefined) out.addInfo(domainInfo, { domain: resolver.domain });
  for (const address of capped(out, resolver?.servers ?? [], MAX_SERVERS)) out.addInfo(serverInfo, { address });
}
