import { defineCollector } from '../../metrics/collector.js';
import { counter, fieldMetrics, gauge } from '../../metrics/metric.js';

const frequency = gauge('node_wifi_interface_frequency_hertz', 'The channel in use; 0 for none.', ['device']);
const joined = gauge('node_wifi_station_info', 'The network that it has joined.', ['device', 'bssid', 'ssid', 'mode']);
const figures = fieldMetrics(['device', 'mac_address'], {
  connectedSeconds: counter('node_wifi_station_connected_seconds_total', 'Time since the station connected.'),
  inactiveSeconds: gauge('node_wifi_station_inactive_seconds', "Time since the station's last frame."),
  receivedBitsPerSecond: gauge('node_wifi_station_receive_bits_per_second', 'Bit rate of the last frame from it.'),
  sentBitsPerSecond: gauge('node_wifi_station_transmit_bits_per_second', 'Bit rate of frames to it.'),
  receivedBytes: counter('node_wifi_station_receive_bytes_total', 'Bytes from the station.'),
  sentBytes: counter('node_wifi_station_transmit_bytes_total', 'Bytes to the station.'),
  receivedPackets: counter('node_wifi_station_received_packets_total', 'Packets from the station.'),
  sentPackets: counter('node_wifi_station_transmitted_packets_total', 'Packets to the station.'),
  signalDbm: gauge('node_wifi_station_signal_dbm', "Strength of the station's signal."),
  retries: counter('node_wifi_station_transmit_retries_total', 'Frames that had to be sent again.'),
  failures: counter('node_wifi_station_transmit_failed_total', 'Frames that were given up.'),
  beaconLosses: counter('node_wifi_station_beacon_loss_total', "Times that the station's beacons went missing."),
});

export const wifi = defineCollector({
  name: 'wifi',
  summary: 'Wireless interfaces, and the signal and traffic of each station that they talk to.',
  optIn: true,
  needsNativeCallsFor: 'node_wifi_*',
  metrics: [frequency, joined, figures],
  async collect(host, out) {
    const { readWirelessInterfaces } = await import('../../linux/net/wifi.js');
    for (const { name, frequencyHertz, network, stations } of await readWirelessInterfaces(host)) {
      out.add(frequency, frequencyHertz, name);
      if (network !== undefined) out.add(joined, 1, name, network.bssid, network.ssid, network.mode);
      for (const station of stations) out.addFields(figures, station, name, station.address);
    }
  },
});
