export const NAME = 'sysinfo-exporter';

/** A test holds it to package.json, which a bundle cannot read. */
export const VERSION: string = '0.1.0';
