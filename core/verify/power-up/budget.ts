import { LIMITS } from '../../source/limits';
import type { ProofOptions } from '../portfolio/decide';

/** The time of a proof that has several steps. */
export class Budget {
  private readonly end: number;

  constructor(private readonly options: ProofOptions) {
    this.end = Date.now() + 1000 * (options.seconds ?? LIMITS.proofSeconds);
  }

  get isSpent(): boolean {
    return Date.now() >= this.end;
  }

  /** For a step that may take a part of what is left. */
  share(part = 1, mostSeconds = Infinity): ProofOptions & { seconds: number } {
    return { ...this.options, seconds: Math.min((part * (this.end - Date.now())) / 1000, mostSeconds) };
  }

  deadline(part = 1, mostSeconds = Infinity): number {
    return Date.now() + 1000 * this.share(part, mostSeconds).seconds;
  }
}
