import { textFlag, valueFlag, type Flag } from '../config/flag.js';
import { probeTimeoutFlag, targetsFlag } from '../probe/flags.js';
import { reportRouteFlag, servedSerialsFlag } from '../report/flags.js';
import { parseListenAddress } from '../server/listen-address.js';

export const sspConfigFlag = textFlag(
  'ssp.config-file',
  'Serve SSP, in plain text, to the hosts and users that this mcsysinfod config file names.',
  { placeholder: 'FILE' },
);
export const sspAddressFlag = valueFlag(
  'ssp.listen-address',
  "Address to serve SSP on. By default every interface, on the config file's port or 11967.",
  (text) => (text === '' ? undefined : parseListenAddress(text)),
  { placeholder: 'HOST:PORT' },
);

export const sharingFlags: readonly Flag[] = [
  reportRouteFlag,
  servedSerialsFlag,
  targetsFlag,
  probeTimeoutFlag,
  sspConfigFlag,
  sspAddressFlag,
];
