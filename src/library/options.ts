import type { DeviceType } from '../facts/device.js';
import type { ProcessRequest } from '../facts/process.js';

export interface HostOptions {
  /** The agent's flags, without their dashes: `{ 'path.rootfs': '/host', 'collector.hwmon': false }`. */
  readonly settings?: Readonly<Record<string, string | number | boolean | readonly string[] | undefined>>;
  /** Told of each source that is broken, in one line. Without it, nothing is logged. */
  readonly onWarning?: (line: string) => void;
}

export interface FactsOptions extends HostOptions {
  /** Only the entries with these names, in any case. For `general` and `network`, only these properties. */
  readonly names?: readonly string[];
  /** Only the devices of these types. */
  readonly types?: readonly DeviceType[];
  /** Serial numbers are left out unless this is true. */
  readonly withSerials?: boolean;
  /** What to add to each process or package. */
  readonly detail?: ProcessRequest & { readonly packageFiles?: boolean };
}

export interface ProducerOptions extends HostOptions {
  /** The vocabulary of the metrics. The default is `hostmetrics`. */
  readonly names?: 'hostmetrics' | 'semconv' | 'prometheus';
  /** A reader does not convert a producer's points, so give what the exporter wants. The default is `cumulative`. */
  readonly temporality?: 'cumulative' | 'delta';
}

export interface Registration {
  /** Takes the metrics out of the registry, and closes the files that were kept open for them. */
  unregister(): void;
}
