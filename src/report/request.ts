import { parseChoice } from '../config/values.js';
import { DEVICE_TYPES } from '../facts/device.js';
import { commaList, DEFAULT_CLASSES } from './classes.js';
import type { ClassName } from './model.js';

export function parseTypeList(text: string): string[] {
  return commaList(text.toLowerCase()).map((type) => parseChoice(type, DEVICE_TYPES));
}

interface Hints {
  readonly types: readonly string[];
  readonly wantsPackageFiles?: boolean;
  readonly wantsProcessParts?: boolean;
}

/** Where no class is named: those that the other options are about, else `fallback`. */
export function impliedClasses(hints: Hints, fallback: readonly ClassName[] = DEFAULT_CLASSES): readonly ClassName[] {
  const implied: ClassName[] = [];
  if (hints.types.length > 0) implied.push('device');
  if (hints.wantsPackageFiles === true) implied.push('software');
  if (hints.wantsProcessParts === true) implied.push('process');
  return implied.length > 0 ? implied : fallback;
}
