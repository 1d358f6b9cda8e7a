import { switchFlag } from '../config/flag.js';

export const FORMATS = ['pretty', 'report', 'json'] as const;
export type Format = (typeof FORMATS)[number];

export const reportRouteFlag = switchFlag('web.enable-report', "Serve this host's report at /report.");
export const servedSerialsFlag = switchFlag('report.serve-serials', 'Let /report and SSP give serial numbers.');
