import type { Board } from '../board.js';
import { agent } from './agent.js';
import { fleet } from './fleet.js';
import { host } from './host.js';
import { inventory } from './inventory.js';
import { memory } from './memory.js';
import { processes } from './processes.js';
import { storage } from './storage.js';

export const boards: readonly Board[] = [fleet, host, memory, storage, processes, inventory, agent];
