import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { isDeepStrictEqual } from 'node:util';
import type { FollowedFiles } from '../../files/followed-files.js';
import type { Logger } from '../../log/logger.js';
import { MINUTE_MILLIS, throttledWarning, type ThrottledWarning } from '../../log/throttle.js';
import { HEALTHY_PATH, READY_PATH } from '../flags.js';
import { busyReply, textReply, type Reply } from '../route.js';
import { followWebConfig } from './config-file.js';
import { Handshaker } from './handshake.js';
import { Passwords } from './passwords.js';
import { RateLimiter } from './rate-limiter.js';
import type { ClientPolicy, TlsConfig } from './tls-config.js';
import type { WebConfig } from './web-config.js';

/** Holds every connection and every request to the web config as it is on disk at that moment. */
export class Gate {
  private readonly file: FollowedFiles<WebConfig>;
  private readonly passwords = new Passwords();
  private readonly rateLimiter = new RateLimiter();
  private readonly handshakers = new WeakMap<TlsConfig, Handshaker>();
  private readonly admittedUnder = new WeakMap<Socket, ClientPolicy>();
  private readonly warn: ThrottledWarning;

  /** Throws `UsageError` for a bad file. */
  constructor(
    private readonly path: string,
    private readonly logger: Logger,
  ) {
    this.file = followWebConfig(path);
    this.warn = throttledWarning(logger, MINUTE_MILLIS);
  }

  get usesTls(): boolean {
    return this.file.value.tls !== undefined;
  }

  /** Calls `serve` with the stream to speak HTTP on, unless the client fails the handshake. */
  secure(socket: Socket, serve: (stream: Socket) => void): void {
    this.refresh();
    // While the file is broken the last good certificate serves, so that clients get a status that tells them so.
    const { tls } = this.file.value;
    if (tls === undefined) {
      serve(socket);
      return;
    }
    const client = socket.remoteAddress;
    const handshaker = this.handshakers.get(tls) ?? new Handshaker(tls);
    this.handshakers.set(tls, handshaker);
    handshaker.start(socket, {
      accept: (stream) => {
        this.admittedUnder.set(stream, tls.clients);
        serve(stream);
      },
      refuse: (problem) => this.warn('TLS handshake failed', { client, problem }),
    });
  }

  /** The reply of `route`, or a refusal in its place. */
  async guard(request: IncomingMessage, route: () => Promise<Reply>): Promise<Reply> {
    this.refresh();
    const { headers } = this.file.value;
    const reply = (await this.refusal(request)) ?? (await route());
    return { ...reply, headers: { ...reply.headers, ...headers } };
  }

  close(): Promise<void> {
    return this.passwords.close();
  }

  private async refusal({ url, headers, socket }: IncomingMessage): Promise<Reply | undefined> {
    const { tls, rateLimit, users } = this.file.value;
    // The health checks say nothing of the host, and the probes that ask them seldom have a password.
    if (url === HEALTHY_PATH) return undefined;
    if (this.file.problem !== undefined) return textReply(500, 'The web config is not valid; see the log');
    if (url === READY_PATH) return undefined;
    if (!isDeepStrictEqual(this.admittedUnder.get(socket), tls?.clients)) {
      // Without a reply, which makes a client that reused the connection try again on a new one.
      socket.destroy();
      return textReply(421, 'The rules for connecting have changed');
    }
    const waitMillis = rateLimit === undefined ? 0 : this.rateLimiter.take(rateLimit);
    if (waitMillis > 0) return busyReply(429, 'Rate limit reached', Math.ceil(waitMillis / 1000));
    if (users.size === 0) return undefined;
    const verdict = await this.passwords.check(users, headers.authorization, socket.remoteAddress ?? '');
    if (verdict === 'accepted') return undefined;
    if (verdict === 'busy') return busyReply(429, 'Too many passwords are waiting to be checked');
    return textReply(401, 'Unauthorized', { 'www-authenticate': 'Basic realm="metrics", charset="UTF-8"' });
  }

  private refresh(): void {
    if (!this.file.refreshNow()) return;
    const { problem } = this.file;
    if (problem === undefined) this.logger.info('web config reloaded', { file: this.path });
    else this.logger.error('web config is not valid; refusing requests until it is', { problem });
  }
}
