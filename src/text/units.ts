export const DAY_SECONDS = 86_400;

const BINARY_UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB', 'EiB'];

/** Three significant digits: `512 B`, `1.5 GiB`, `252 GiB`. */
export function humanBytes(bytes: number): string {
  const exponent = Math.min(BINARY_UNITS.length - 1, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  const amount = bytes / 1024 ** exponent;
  return `${amount >= 100 ? Math.round(amount) : Number(amount.toPrecision(3))} ${BINARY_UNITS[exponent] ?? ''}`;
}

/** The two largest units: `3 d 4 h`, `5 min 2 s`. */
export function humanDuration(seconds: number): string {
  const whole = Math.max(0, Math.floor(seconds));
  const [days, hours, minutes] = [
    Math.floor(whole / DAY_SECONDS),
    Math.floor(whole / 3600) % 24,
    Math.floor(whole / 60) % 60,
  ];
  if (days > 0) return `${days} d ${hours} h`;
  if (hours > 0) return `${hours} h ${minutes} min`;
  return minutes > 0 ? `${minutes} min ${whole % 60} s` : `${whole} s`;
}
