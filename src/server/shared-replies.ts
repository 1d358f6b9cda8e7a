import type { Reply } from './route.js';

/** Requests that overlap and ask for the same get one reply, so that forty scrapers cost the memory of one. */
export class SharedReplies {
  private readonly underWay = new Map<string, Promise<Reply>>();

  share(key: string, make: () => Promise<Reply>): Promise<Reply> {
    const reply = this.underWay.get(key) ?? make().finally(() => this.underWay.delete(key));
    this.underWay.set(key, reply);
    return reply;
  }
}
