// Generic netlink, whose families go by name. The numbers are those of linux/genetlink.h.
import type { Host } from '../../host/host.js';
import { attribute, type Attributes } from '../../host/netlink-message.js';
import { dumpNetlink, NETLINK_GENERIC } from '../../host/netlink.js';

const CONTROLLER = { ID: 0x10, GET_FAMILY: 3, FAMILY_ID: 1, FAMILY_NAME: 2 };
const HEADER_BYTES = 4;

export type Dump = <Row>(
  command: number,
  request: readonly Uint8Array[],
  parse: (attributes: Attributes) => Row | undefined,
) => Promise<Row[]>;

export function numberAttribute(type: number, value: number): Buffer {
  return attribute(type, new Uint8Array(Uint32Array.of(value).buffer));
}

function dumpOf(host: Host, name: string, type: number): Dump {
  return async (command, request, parse) => {
    // struct genlmsghdr: the command and the version.
    const body = Buffer.concat([Uint8Array.of(command, 1, 0, 0), ...request]);
    const rows = await host.callSlow(`netlink ${name} ${body.toString('hex')}`, () =>
      dumpNetlink({ protocol: NETLINK_GENERIC, type, body }, (message) => parse(message.attributes(HEADER_BYTES))),
    );
    return rows ?? [];
  };
}

/** Undefined where the kernel lacks the family. All are listed, because asking for one by name would load its module. */
export async function findFamily(host: Host, name: string): Promise<Dump | undefined> {
  const [id] = await dumpOf(host, 'nlctrl', CONTROLLER.ID)(CONTROLLER.GET_FAMILY, [], (family) =>
    family.get(CONTROLLER.FAMILY_NAME)?.text() === name ? family.get(CONTROLLER.FAMILY_ID)?.u16() : undefined,
  );
  return id === undefined ? undefined : dumpOf(host, name, id);
}
