// The bonding driver's files in /sys/class/net. Many kernels take the network configuration lock to show them.
import type { Host } from '../../host/host.js';
import { readSlowAttribute } from '../parse/attributes.js';
import { interfaceFolder } from './net-class.js';
import { readSlowFiles } from '../parse/slow-files.js';
import { splitFields } from '../parse/table.js';

const BOND_LIST = '/sys/class/net/bonding_masters';

export interface Bond {
  readonly name: string;
  readonly members: readonly string[] | undefined;
  /** Undefined unless the state of each member is known. */
  readonly downMembers: readonly string[] | undefined;
  readonly memberCount: number | undefined;
  /** Members whose link is up. Undefined unless the state of each is known. */
  readonly activeCount: number | undefined;
}

export async function readBonds(host: Host): Promise<Bond[]> {
  const names = host.exists(BOND_LIST) ? await readSlowAttribute(host, BOND_LIST, splitFields) : undefined;
  return Promise.all((names ?? []).map((name) => readBond(host, name)));
}

async function readBond(host: Host, name: string): Promise<Bond> {
  const folder = interfaceFolder(name);
  const members = await readSlowAttribute(host, `${folder}/bonding/slaves`, splitFields);
  const statePaths = (members ?? []).map((member) => {
    // Older kernels link to a member as slave_NAME.
    const link = host.exists(`${folder}/lower_${member}`) ? 'lower' : 'slave';
    return `${folder}/${link}_${member}/bonding_slave/mii_status`;
  });
  const states = (await readSlowFiles(host, statePaths)).filter((state) => state !== undefined);
  const activeCount = states.length === members?.length ? states.filter((state) => state === 'up').length : undefined;
  const downMembers = activeCount === undefined ? undefined : members?.filter((_, index) => states[index] !== 'up');
  return { name, members, downMembers, memberCount: members?.length, activeCount };
}
