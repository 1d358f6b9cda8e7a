import { createRequire } from 'node:module';

export const NAME = 'sysinfo-exporter';
export const VERSION = (createRequire(import.meta.url)(`${NAME}/package.json`) as { version: string }).version;
