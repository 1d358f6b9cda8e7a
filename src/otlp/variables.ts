import { unescape } from 'node:querystring';
import type { Environment } from '../config/environment.js';
import type { Flag } from '../config/flag.js';
import type { Settings } from '../config/settings.js';
import { blaming } from '../config/usage-error.js';
import { parseChoice } from '../config/values.js';
import type { Logger } from '../log/logger.js';
import { errorMessage } from '../text/quote.js';
import { PROTOCOLS, type Protocol } from './endpoint.js';
import { protocolFlag } from './flags.js';

/** Thrown by a parser for a value that must stop the agent, where a bad value is otherwise ignored. */
class RefusedValue extends Error {}

/** The variable for metrics, then the one for all signals. */
export function exporterVariables(option: string): string[] {
  return [`OTEL_EXPORTER_OTLP_METRICS_${option}`, `OTEL_EXPORTER_OTLP_${option}`];
}

/** The OTEL_* variables, by the specification's rules: an empty one is unset, and a bad one is logged and ignored. */
export class Variables {
  constructor(
    private readonly environment: Environment,
    private readonly settings: Settings,
    private readonly logger: Logger,
  ) {}

  /** The value of the first of these variables that has a good one. */
  read<Value>(names: readonly string[], parse: (text: string, name: string) => Value): Value | undefined {
    for (const name of names) {
      const text = this.environment[name]?.trim() ?? '';
      if (text === '') continue;
      const value = blaming(name, () => this.parseOrIgnore(name, () => parse(text, name)));
      if (value !== undefined) return value;
    }
    return undefined;
  }

  /** The known items of a list. Any other is logged and passed over. Undefined where none is known. */
  readList<Item extends string>(name: string, known: readonly Item[]): Item[] | undefined {
    const texts = this.environment[name]?.toLowerCase().split(',') ?? [];
    const items = texts.flatMap((text) =>
      text.trim() === '' ? [] : (this.parseOrIgnore(name, () => parseChoice(text.trim(), known)) ?? []),
    );
    return items.length === 0 ? undefined : items;
  }

  /** A flag wins over the variables, and those over the config file and the default. */
  yieldTo(flag: Flag): boolean {
    return this.settings.isGiven(flag) && !this.settings.isOnlyInConfigFile(flag);
  }

  orFlag<Value>(flag: Flag<Value>, names: readonly string[], parse: (text: string, name: string) => Value): Value {
    return (this.yieldTo(flag) ? undefined : this.read(names, parse)) ?? this.settings.get(flag);
  }

  private parseOrIgnore<Value>(variable: string, parse: () => Value): Value | undefined {
    try {
      return parse();
    } catch (error) {
      if (error instanceof RefusedValue) throw error;
      this.logger.warn('ignoring an environment variable', { variable, problem: errorMessage(error) });
      return undefined;
    }
  }
}

export function readProtocol(variables: Variables): Protocol {
  return variables.orFlag(protocolFlag, exporterVariables('PROTOCOL'), (text) =>
    parseChoice(text.toLowerCase(), PROTOCOLS),
  );
}

/** For a value that cannot be ignored, because data would then go astray. */
export function strictly<Value>(parse: (text: string, name: string) => Value): (text: string, name: string) => Value {
  return (text, name) => {
    try {
      return parse(text, name);
    } catch (error) {
      throw new RefusedValue(errorMessage(error), { cause: error });
    }
  };
}

/** `a=1,b=2`, percent-encoded. The error quotes nothing, since values may be secret. */
export function parsePairs(text: string, decode: (text: string) => string = unescape): [string, string][] {
  return text.split(',').flatMap((item, index): [string, string][] => {
    if (item.trim() === '') return [];
    const equals = item.indexOf('=');
    const key = item.slice(0, Math.max(0, equals)).trim();
    if (key === '') throw new Error(`item ${index + 1}: expected key=value`);
    return [[decode(key), decode(item.slice(equals + 1).trim())]];
  });
}
