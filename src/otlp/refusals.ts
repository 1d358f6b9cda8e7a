// Whose fault a refusal is. A status cannot tell: a proxy with a dead back end answers 500 or 400 to every request.
import type { Outcome } from './transport/reply.js';

/** This many refused requests are given up at once, as the specification asks. Deliveries earn the allowance back. */
const ALLOWANCE = 3;
const DELIVERIES_PER_REFUSAL = 10;

/** How often the request must be refused, and the probe taken, with no result to the contrary. */
const PROOFS = 3;

const TOO_OLD = /too old|too far (?:behind|in the past)|out.of.(?:order|bounds)|outside (?:of )?(?:the )?retention/i;

export const TOO_OLD_ADVICE =
  'let the back end take points as old as your longest outage: storage.tsdb.out_of_order_time_window in Prometheus, ' +
  "out_of_order_time_window in Mimir, -retentionPeriod in VictoriaMetrics; and check this host's clock";

/** Such a request only gets older, so keeping it is no use. */
export function meansTooOld(problem: string | undefined): boolean {
  return TOO_OLD.test(problem ?? '');
}

export class Refusals {
  private allowance = ALLOWANCE;

  /** `sendProbe` sends one current point, which no working receiver refuses. */
  constructor(private readonly sendProbe: () => Promise<Outcome>) {}

  noteDelivery(): void {
    this.allowance = Math.min(ALLOWANCE, this.allowance + 1 / DELIVERIES_PER_REFUSAL);
  }

  /** Stays a refusal only where the request is to be given up. `sendAgain` may get it accepted meanwhile. */
  async judge(refusal: Outcome & { problem: string }, sendAgain: () => Promise<Outcome>): Promise<Outcome> {
    if (meansTooOld(refusal.problem)) return refusal;
    if (this.allowance >= 1) {
      this.allowance--;
      return refusal;
    }
    // The order is random, or a balancer that takes sick and healthy receivers in turn could match it.
    for (let [probes, repeats] = [0, 1]; probes < PROOFS || repeats < PROOFS;) {
      if (probes === 0 || repeats === PROOFS || (probes < PROOFS && Math.random() < 0.5)) {
        if ((await this.sendProbe()).kind !== 'accepted') return { kind: 'retry', problem: refusal.problem };
        probes++;
      } else {
        const outcome = await sendAgain();
        if (outcome.kind === 'accepted' || outcome.kind === 'retry') return outcome;
        repeats++;
      }
    }
    return refusal;
  }
}
