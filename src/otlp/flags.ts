import type { Flag } from '../config/flag.js';

export const otlpFlags: readonly Flag[] = [];
