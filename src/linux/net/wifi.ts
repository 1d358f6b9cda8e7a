// What `iw dev` shows of each wireless interface. The numbers are those of linux/nl80211.h.
import type { Host } from '../../host/host.js';
import type { Attributes } from '../../host/netlink-message.js';
import { bytesToText } from '../../text/bytes.js';
import { findFamily, numberAttribute } from './generic-netlink.js';
import { canAskNetwork } from './proc-net.js';

const COMMAND = { GET_INTERFACE: 5, GET_STATION: 17, GET_SCAN: 32 };
const ATTRIBUTE = { IFINDEX: 3, IFNAME: 4, MAC: 6, STA_INFO: 21, WIPHY_FREQ: 38, BSS: 47 };
const BSS = { BSSID: 1, INFORMATION_ELEMENTS: 6, STATUS: 9 };
const STATION = {
  INACTIVE_TIME: 1,
  RX_BYTES: 2,
  TX_BYTES: 3,
  SIGNAL: 7,
  TX_BITRATE: 8,
  RX_PACKETS: 9,
  TX_PACKETS: 10,
  TX_RETRIES: 11,
  TX_FAILED: 12,
  RX_BITRATE: 14,
  CONNECTED_TIME: 16,
  BEACON_LOSS: 18,
  RX_BYTES64: 23,
  TX_BYTES64: 24,
};
const RATE_INFO_BITRATE32 = 5;

/** By NL80211_BSS_STATUS_*: authenticated and associated. node_exporter calls the third, an ad-hoc network, unknown. */
const MODES = ['client', 'client'];

type Figure =
  | `${'connected' | 'inactive'}Seconds`
  | `${'received' | 'sent'}${'Bytes' | 'Packets' | 'BitsPerSecond'}`
  | 'signalDbm'
  | 'retries'
  | 'failures'
  | 'beaconLosses';

export type Station = Readonly<Record<Figure, number | undefined>> & { readonly address: string | undefined };

export interface WirelessNetwork {
  readonly bssid: string | undefined;
  readonly ssid: string | undefined;
  readonly mode: string;
}

export interface WirelessInterface {
  readonly name: string;
  /** 0 while it is on no channel. */
  readonly frequencyHertz: number;
  readonly network: WirelessNetwork | undefined;
  readonly stations: readonly Station[];
}

export async function readWirelessInterfaces(host: Host): Promise<WirelessInterface[]> {
  const dump = canAskNetwork(host) ? await findFamily(host, 'nl80211') : undefined;
  if (dump === undefined) return [];
  const radios = await dump(COMMAND.GET_INTERFACE, [], (attributes) => {
    const [name, index] = [attributes.get(ATTRIBUTE.IFNAME)?.text(), attributes.u32(ATTRIBUTE.IFINDEX)];
    const frequencyHertz = (attributes.u32(ATTRIBUTE.WIPHY_FREQ) ?? 0) * 1e6;
    return name === undefined || index === undefined ? undefined : { name, index, frequencyHertz };
  });
  const interfaces: WirelessInterface[] = [];
  for (const radio of radios) {
    const request = [numberAttribute(ATTRIBUTE.IFINDEX, radio.index)];
    // This lists the results of the last scan, and starts none.
    const [network] = await dump(COMMAND.GET_SCAN, request, parseJoinedNetwork);
    interfaces.push({ ...radio, network, stations: await dump(COMMAND.GET_STATION, request, parseStation) });
  }
  return interfaces;
}

function parseJoinedNetwork(attributes: Attributes): WirelessNetwork | undefined {
  const bss = attributes.get(ATTRIBUTE.BSS)?.attributes();
  const status = bss?.u32(BSS.STATUS);
  if (bss === undefined || status === undefined) return undefined;
  const elements = bss.get(BSS.INFORMATION_ELEMENTS)?.bytes();
  return {
    bssid: bss.get(BSS.BSSID)?.hardwareAddress(),
    ssid: elements && ssidIn(elements),
    mode: MODES[status] ?? 'unknown',
  };
}

/** Each element is an ID, a length and that many bytes. The SSID's ID is 0. */
function ssidIn(elements: Buffer): string | undefined {
  for (let at = 0; at + 2 <= elements.length; at += 2 + elements.readUInt8(at + 1))
    if (elements[at] === 0) return bytesToText(elements.subarray(at + 2, at + 2 + elements.readUInt8(at + 1)));
  return undefined;
}

/** As node_exporter has it, a figure that the driver does not give is 0. */
function parseStation(attributes: Attributes): Station | undefined {
  const info = attributes.get(ATTRIBUTE.STA_INFO)?.attributes();
  if (info === undefined) return undefined;
  const count = (type: number): number => info.u32(type) ?? 0;
  const bitsPerSecond = (type: number): number =>
    (info.get(type)?.attributes().u32(RATE_INFO_BITRATE32) ?? 0) * 100_000;
  return {
    address: attributes.get(ATTRIBUTE.MAC)?.hardwareAddress(),
    connectedSeconds: count(STATION.CONNECTED_TIME),
    inactiveSeconds: count(STATION.INACTIVE_TIME) / 1000,
    receivedBytes: info.get(STATION.RX_BYTES64)?.u64() ?? count(STATION.RX_BYTES),
    sentBytes: info.get(STATION.TX_BYTES64)?.u64() ?? count(STATION.TX_BYTES),
    receivedPackets: count(STATION.RX_PACKETS),
    sentPackets: count(STATION.TX_PACKETS),
    receivedBitsPerSecond: bitsPerSecond(STATION.RX_BITRATE),
    sentBitsPerSecond: bitsPerSecond(STATION.TX_BITRATE),
    signalDbm: info.get(STATION.SIGNAL)?.bytes().readInt8() ?? 0,
    retries: count(STATION.TX_RETRIES),
    failures: count(STATION.TX_FAILED),
    beaconLosses: count(STATION.BEACON_LOSS),
  };
}
