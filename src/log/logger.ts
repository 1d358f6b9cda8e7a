import { escapeControls } from '../text/quote.js';

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error'] as const;
export const LOG_FORMATS = ['logfmt', 'json'] as const;

export type LogLevel = (typeof LOG_LEVELS)[number];
export type LogFields = Readonly<Record<string, string | number | boolean | undefined>>;
export type Logger = Readonly<Record<LogLevel, (message: string, fields?: LogFields) => void>>;

export interface LoggerOptions {
  readonly level: LogLevel;
  readonly format: (typeof LOG_FORMATS)[number];
  readonly write: (line: string) => void;
}

/** One line an entry, with the keys that Prometheus's own programs use: time, level, msg. */
export function createLogger({ level: threshold, format, write }: LoggerOptions): Logger {
  const render = format === 'json' ? JSON.stringify : logfmt;
  const at = (level: LogLevel): Logger[LogLevel] => {
    if (LOG_LEVELS.indexOf(level) < LOG_LEVELS.indexOf(threshold)) return ignore;
    return (message, fields) => {
      const entry = { time: new Date().toISOString(), level: level.toUpperCase(), msg: message, ...fields };
      write(`${escapeControls(render(entry))}\n`);
    };
  };
  return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}

export const silentLogger: Logger = { debug: ignore, info: ignore, warn: ignore, error: ignore };

function ignore(): void {
  // Below the chosen level.
}

function logfmt(entry: LogFields): string {
  return Object.entries(entry)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${/^[\w.:/@+,[\]-]+$/.test(String(value)) ? String(value) : JSON.stringify(value)}`)
    .join(' ');
}
