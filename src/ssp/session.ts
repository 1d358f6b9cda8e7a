import type { Socket } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Logger } from '../log/logger.js';
import { normalClassName } from '../report/classes.js';
import { errorMessage } from '../text/quote.js';
import { NAME, VERSION } from '../version.js';
import type { Access } from './access.js';
import { decodeLines, LineTooLongError, listItems, readLines, statusLine } from './protocol.js';

export const MAX_COMMAND_BYTES = 1024;
const MAX_FAILURES_PER_CONNECTION = 3;
export const MAX_LINES_BEFORE_LOGIN = 32;
const LOGIN_MILLIS = 30_000;
/** How long a peer has to read the last line and close. */
const LINGER_MILLIS = 1000;

const GREETING = `SSP ${NAME} ${VERSION}`;
const LOGIN_NEEDED = statusLine('AUTHREQ', 'Log in with AUTH PASSWORD user password');
const LICENCE = `${NAME} is free software under the Apache License 2.0. It needs no licence key.\n`;

/** What the server has to tell. Each text is whole lines. */
export interface Content<Class extends string = string> {
  readonly classes: readonly Class[];
  members(): Promise<string>;
  records(classes: readonly Class[]): Promise<string>;
}

export interface SessionContext {
  readonly access: Access;
  readonly content: Content;
  readonly idleMillis: number;
  readonly logger: Logger;
}

/** One connection to the server, from the greeting to the close. */
export class Session {
  private isAdmitted = false;
  private failedLogins = 0;
  private linesBeforeLogin = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly socket: Socket,
    readonly peer: string,
    private readonly context: SessionContext,
  ) {
    socket.on('error', () => undefined).on('close', () => clearTimeout(this.timer));
  }

  /** Never rejects. */
  async run(): Promise<void> {
    try {
      this.allowTime(Math.min(LOGIN_MILLIS, this.context.idleMillis));
      await this.greet();
      for await (const line of readLines(this.socket, MAX_COMMAND_BYTES)) {
        if (!this.isAdmitted && ++this.linesBeforeLogin > MAX_LINES_BEFORE_LOGIN) this.end('ERROR', 'No login');
        if (!this.socket.writable) break;
        // Only a whole command from an admitted peer buys time, so dripping bytes holds no connection.
        if (this.isAdmitted) this.allowTime(this.context.idleMillis);
        await this.answer(decodeLines(line).trim());
        // One read may bring thousands of commands, and answering them need not wait for anything.
        await nextTurn();
      }
      this.end('BYE', 'Goodbye');
    } catch (error) {
      const isPeersFault = error instanceof LineTooLongError || this.socket.destroyed;
      this.context.logger[isPeersFault ? 'debug' : 'error']('SSP session failed', {
        peer: this.peer,
        problem: errorMessage(error),
      });
      this.end('ERROR', error instanceof LineTooLongError ? 'Line too long' : 'Internal error; see the log');
    }
    // Closing with input unread would reset the connection, and the peer might lose the last line.
    this.socket.resume();
  }

  end(code: string, text: string): void {
    if (!this.socket.writable) return;
    this.socket.end(statusLine(code, text));
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.socket.destroy(), LINGER_MILLIS);
  }

  private async greet(): Promise<void> {
    const { access, logger } = this.context;
    if (await access.allows(this.peer)) return this.admit(GREETING);
    if (access.hasLogins && !access.isLockedOut(this.peer)) {
      return this.write(statusLine('OK', GREETING, { isLast: false }) + LOGIN_NEEDED);
    }
    logger.debug('SSP connection refused', { peer: this.peer });
    this.end('ERROR', access.hasLogins ? 'Too many failed logins' : 'Access denied');
  }

  private async answer(line: string): Promise<void> {
    const [, word = '', rest = ''] = /^(\S*)\s*(.*)/s.exec(line) ?? [];
    const command = word.toUpperCase();
    if (command === '') return;
    if (command === 'BYE') this.end('BYE', 'Goodbye');
    else if (command === 'AUTH') await this.logIn(rest);
    else await this.write(this.isAdmitted ? await this.reply(command, rest) : LOGIN_NEEDED);
  }

  /** Nothing that the peer typed is repeated: it may be a misplaced password. */
  private async reply(command: string, rest: string): Promise<string> {
    const { content } = this.context;
    const framed = (text: string): string => statusLine('START') + text + statusLine('OK');
    if (command === 'CLASSLIST') return statusLine('OK', content.classes.join(','));
    if (command === 'MEMBERS') return framed(await content.members());
    if (command === 'LICENSE') return framed(LICENCE);
    if (command !== 'SEND') return statusLine('ERROR', 'Unknown command');
    const classes = listItems(rest).map(normalClassName);
    if (classes.length > 0 && classes.every((name) => content.classes.includes(name))) {
      return framed(await content.records(classes));
    }
    return statusLine('ERROR', 'SEND takes classes from CLASSLIST, separated by commas');
  }

  private async logIn(rest: string): Promise<void> {
    const { access, logger } = this.context;
    if (this.isAdmitted) return this.write(statusLine('OK', 'Already admitted'));
    const [, username = '', password = ''] = /^PASSWORD\s+(\S+)\s+(.+)/is.exec(rest) ?? [];
    if (access.logIn(this.peer, username, password)) return this.admit('Logged in');
    logger.warn('SSP login failed', { peer: this.peer });
    if (++this.failedLogins < MAX_FAILURES_PER_CONNECTION) return this.write(statusLine('ERROR', 'Login failed'));
    this.end('ERROR', 'Too many failed logins');
  }

  private admit(text: string): Promise<void> {
    this.isAdmitted = true;
    this.allowTime(this.context.idleMillis);
    return this.write(statusLine('OK', text));
  }

  private allowTime(millis: number): void {
    if (!this.socket.writable) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.end('BYE', 'Timed out'), millis);
  }

  /** Waits for the peer to take the text, so one that never reads has one reply queued at most. */
  private write(text: string): Promise<void> {
    return new Promise((resolve) => {
      if (this.socket.writable) this.socket.write(text, () => resolve());
      else resolve();
    });
  }
}
