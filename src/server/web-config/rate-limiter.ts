export interface RateLimit {
  readonly intervalMillis: number;
  readonly burst: number;
}

/** A token bucket that starts full. It keeps its level when the limit changes. */
export class RateLimiter {
  private tokens = Infinity;
  private filledAtMillis = 0;

  /** Takes a token and returns 0, or returns how long it is until the next one. */
  take({ intervalMillis, burst }: RateLimit, nowMillis = performance.now()): number {
    this.tokens = Math.min(burst, this.tokens + (nowMillis - this.filledAtMillis) / intervalMillis);
    this.filledAtMillis = nowMillis;
    if (this.tokens < 1) return (1 - this.tokens) * intervalMillis;
    this.tokens--;
    return 0;
  }
}
