import { createMachine, rootsOf } from '../config/machine.js';
import type { Settings } from '../config/settings.js';
import { parseChoice } from '../config/values.js';
import type { Machine } from '../host/machine.js';
import type { Logger } from '../log/logger.js';
import { CLASS_NAMES } from '../report/classes.js';
import { gatherReport } from '../report/gather/index.js';
import type { ClassName, Facts } from '../report/model.js';
import { parseTypeList } from '../report/request.js';
import { select } from '../report/select.js';
import { loggerOf, settingsOf } from './context.js';
import type { FactsOptions } from './options.js';

/** By roots. A machine remembers which mounts hang, and so spends one thread on each, not one on each call. */
const machines = new Map<string, Machine>();

function machineFor(settings: Settings, logger: Logger): Machine {
  const key = JSON.stringify(rootsOf(settings));
  const machine = machines.get(key) ?? createMachine(settings, logger);
  machines.set(key, machine);
  return machine;
}

export async function getFacts<Name extends ClassName>(name: Name, options: FactsOptions): Promise<Facts[Name]> {
  const { names, withSerials = false, detail } = options;
  const classes = [parseChoice(name, CLASS_NAMES)];
  const types = options.types?.flatMap(parseTypeList) ?? [];
  if (types.length > 0 && name !== 'device') throw new Error('only the class device has types');
  const [settings, logger] = [settingsOf(options), loggerOf(options)];
  const report = await gatherReport({ machine: machineFor(settings, logger), settings, logger }, classes, detail);
  return select(report, { classes, names, types, withSerials })[name] as Facts[Name];
}
