export interface Alert {
  readonly name: string;
  readonly severity: 'critical' | 'warning' | 'info';
  readonly condition: string;
  /** What the dashboards' lists of problems ask instead, where the condition reads a counter's own value. */
  readonly listed?: string;
  readonly for?: string;
  readonly summary: string;
  /** The label that tells which part of the host is meant. */
  readonly subject?: string;
  /** Follows the host's name and the subject. */
  readonly detail: string;
}

export const RATE_WINDOW = '[5m]';

export const PERCENT = '{{ $value | humanizePercentage }}';
export const DURATION = '{{ $value | humanizeDuration }}';

/** The names that the kernel and udev give to ports. Not VLANs, bridges, veths or SR-IOV virtual functions. */
export const NETWORK_CARDS =
  'device=~"(eth|em|ib|p[0-9]+p)[0-9]+|(en|ib)[dopsxPX][0-9a-zP]+|wl[0-9a-z]+", device!~".+v[0-9]+"';
