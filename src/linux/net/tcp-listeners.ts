// Listening TCP sockets, through sock_diag(7). /proc/net/tcp has no backlog limit, and would list every connection too.
import type { Host } from '../../host/host.js';
import { dumpNetlink, NETLINK_SOCK_DIAG } from '../../host/netlink.js';
import { canAskNetwork } from './proc-net.js';
import { ADDRESS_FAMILIES } from './rtnetlink.js';

const [SOCK_DIAG_BY_FAMILY, IPPROTO_TCP, TCP_LISTEN] = [20, 6, 10];
const REQUEST_BYTES = 56;

export interface TcpListener {
  readonly port: number;
  /** Connections that wait for accept(2). The kernel lets it reach one more than the limit. */
  readonly queueLength: number;
  readonly queueLimit: number;
}

export async function readTcpListeners(host: Host): Promise<TcpListener[]> {
  const listeners: TcpListener[][] = [];
  for (const family of canAskNetwork(host) ? Object.keys(ADDRESS_FAMILIES) : []) {
    // struct inet_diag_req_v2: the family, the protocol, and then a mask of states.
    const body = new Uint8Array(REQUEST_BYTES);
    body.set([Number(family), IPPROTO_TCP]);
    new Uint32Array(body.buffer)[1] = 1 << TCP_LISTEN;
    const rows = await host.callSlow(`netlink sock_diag ${family}`, () =>
      dumpNetlink({ protocol: NETLINK_SOCK_DIAG, type: SOCK_DIAG_BY_FAMILY, body }, (socket) => {
        // struct inet_diag_msg, whose port is in network order.
        return { port: socket.u8(4) * 256 + socket.u8(5), queueLength: socket.u32(56), queueLimit: socket.u32(60) };
      }),
    );
    if (rows !== undefined) listeners.push(rows);
    else if (family === '2') host.lack('a kernel with tcp_diag');
  }
  return listeners.flat();
}
