import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { describeError } from '../host/errors.js';
import type { Logger } from '../log/logger.js';
import { Access } from './access.js';
import { formatSspAddress, type SspAddress } from './address.js';
import { statusLine } from './protocol.js';
import type { ServerConfig } from './server-config.js';
import { Session, type Content, type SessionContext } from './session.js';

export const MAX_CONNECTIONS = 32;
export const MAX_CONNECTIONS_PER_ADDRESS = 8;

export interface SspServerOptions {
  readonly config: ServerConfig;
  /** Undefined for every interface. */
  readonly host: string | undefined;
  readonly port: number;
  readonly content: Content;
  readonly logger: Logger;
}

/** Only `listen` opens a port. */
export class SspServer {
  // Half-open, so that `echo SEND general | nc host 11967` gets its answer.
  private readonly server = createServer({ allowHalfOpen: true }, (socket) => this.accept(socket));
  private readonly sessions = new Set<Session>();
  private context: SessionContext;

  constructor(private readonly options: SspServerOptions) {
    const { config, content, logger } = options;
    this.context = { access: new Access(config, logger), content, idleMillis: config.idleMillis, logger };
  }

  /** For the sessions that begin from now on. Addresses that are locked out stay so. */
  configure(config: ServerConfig): void {
    this.context = { ...this.context, access: this.context.access.under(config), idleMillis: config.idleMillis };
  }

  async listen(): Promise<SspAddress> {
    const { host, port, logger } = this.options;
    try {
      await once(this.server.listen({ host, port }), 'listening');
    } catch (error) {
      const wanted = formatSspAddress({ host: host ?? '', port });
      throw new Error(`cannot listen for SSP on ${wanted}: ${describeError(error)}`, { cause: error });
    }
    this.server.on('error', (error) => logger.error('cannot accept a connection', { problem: describeError(error) }));
    const bound = this.server.address() as AddressInfo;
    const address = { host: bound.address, port: bound.port };
    logger.info('listening for SSP, in plain text', { address: formatSspAddress(address) });
    return address;
  }

  async close(): Promise<void> {
    for (const session of this.sessions) session.end('BYE', 'The server is stopping');
    await once(this.server.close(), 'close');
  }

  private accept(socket: Socket): void {
    // A listener on every interface sees IPv4 peers as ::ffff:a.b.c.d.
    const peer = socket.remoteAddress?.replace(/^::ffff:(?=\d+\.)/, '');
    const fromPeer = [...this.sessions].filter((session) => session.peer === peer).length;
    if (peer === undefined || this.sessions.size >= MAX_CONNECTIONS || fromPeer >= MAX_CONNECTIONS_PER_ADDRESS) {
      socket.on('error', () => undefined).end(statusLine('ERROR', 'Too many connections'), () => socket.destroy());
      return;
    }
    const session = new Session(socket, peer, this.context);
    this.sessions.add(session);
    // A session counts until its work is done too, so hanging up starts no more of it.
    void Promise.all([session.run(), new Promise((closed) => socket.once('close', closed))]).then(() =>
      this.sessions.delete(session),
    );
  }
}
