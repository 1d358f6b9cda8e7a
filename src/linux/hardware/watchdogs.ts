// /sys/class/watchdog. Unlike opening /dev/watchdog, reading these does not start the timer.
import { attributes } from '../parse/attributes.js';
import { deviceClass } from '../parse/device-class.js';
import { decimal, verbatim } from '../parse/values.js';

export const readWatchdogs = deviceClass('/sys/class/watchdog', 'watchdog', {
  cached: attributes({
    bootStatus: ['bootstatus', decimal],
    firmwareVersion: ['fw_version', decimal],
    identity: ['identity', verbatim],
    noWayOut: ['nowayout', decimal],
    options: ['options', verbatim],
    pretimeoutGovernor: ['pretimeout_governor', verbatim],
    pretimeoutSeconds: ['pretimeout', decimal],
    state: ['state', verbatim],
    timeoutSeconds: ['timeout', decimal],
  }),
  measured: attributes({
    status: ['status', verbatim],
    secondsLeft: ['timeleft', decimal],
    accessCs0: ['access_cs0', decimal],
  }),
});
