/**
 * Finds a small patch. Each step takes the point that mends the most wrong outputs and next states for the fewest
 * literals: guessed on patterns, and then proved. A finished patch is improved by taking parts of it out and mending
 * again, in other ways.
 */
import { negate, nodeOf, type Literal } from '../netlist/literal';
import { RandomBits } from '../verify/word-simulator';
import { branchesFor, FEWEST_MOVED } from './branches';
import { Survey } from './offers';
import { transplant } from './transplant';
import type { Patch, WorkingCopy } from './working-copy';

/** The gates that a function may have, at each level of effort. Past the last, logic is taken from the source. */
const EFFORTS = [1, 3, 5, 9];
const MOST_POINTS = 300;
/** Counterexamples to one point's functions, at one level of effort. */
const MOST_REFUTATIONS = 24;
const MOST_TRANSPLANTS = 6;

interface Bid {
  node: number;
  /** Literals for each sink that it mends. Without a patch, the least that it can come to. */
  price: number;
  noise: number;
  effort: number;
  refuted: number;
  patch?: Patch;
  mends: number[];
}

export class Rectifier {
  private readonly random = new RandomBits();
  /** The differences that the solver has not been able to make 1. */
  private readonly settled = new Set<Literal>();
  private surveyed?: { survey: Survey; patch: Patch; learnt: number };

  constructor(
    readonly copy: WorkingCopy,
    private readonly deadline: number,
  ) {}

  /** A patch that meets the specification, if one is found in time. */
  first(): Patch | undefined {
    return this.complete(Infinity, 0, this.deadline) ? this.copy.patch : undefined;
  }

  /** Stops after `patience` tries in a row that gain nothing. */
  improve(given: Patch, patience: number, until: number): Patch {
    const { copy } = this;
    let best = given;
    for (let idle = 0; idle < patience && best.size && Date.now() < until; idle++) {
      const changed = [...best.keys()].filter((node) => !copy.isFresh(node));
      const amount = 1 + this.below(idle % 3 ? Math.min(changed.length, 3) : changed.length);
      const undone = changed
        .map((node) => [this.random.word(), node])
        .sort(([a], [b]) => a - b)
        .slice(0, amount)
        .map(([, node]) => node);
      const cost = copy.costOf(best);
      if (!copy.use(new Map([...best].filter(([node]) => !undone.includes(node))))) continue;
      if (!this.complete(cost, 1, until, this.below(2) ? undone[0] : undefined) || copy.costOf(copy.patch) > cost)
        continue;
      if (copy.costOf(copy.patch) < cost) idle = 0;
      best = copy.patch;
    }
    return best;
  }

  private below(end: number): number {
    return (this.random.word() >>> 0) % end;
  }

  private get survey(): Survey {
    const { patch, specification } = this.copy;
    const { learnt } = specification.oracle;
    if (this.surveyed?.patch !== patch || this.surveyed.learnt !== learnt)
      this.surveyed = { survey: new Survey(this.copy), patch, learnt };
    return this.surveyed.survey;
  }

  /** Those of some sinks that are wrong. Each then has a pattern that shows it. */
  private wrongAmong(sinks: number[], stopsAtFirst = false): number[] {
    const { copy, settled } = this;
    const { oracle } = copy.specification;
    const nets = copy.build();
    const isWrong = (sink: number): boolean => {
      const { wanted, care } = copy.sinks[sink];
      return [
        [nets[sink], negate(wanted)],
        [negate(nets[sink]), wanted],
      ].some(([a, b]) => {
        const difference = oracle.aig.and(a, b);
        return (
          !settled.has(difference) &&
          (oracle.canHold(difference, care) === 'sat' ||
            (care === copy.specification.care.registers && !settled.add(difference)))
        );
      });
    };
    return stopsAtFirst ? [sinks.find(isWrong) ?? []].flat() : sinks.filter(isWrong);
  }

  /** Mends the current patch until it is right, unless it would cost more than `bound`. `chance` scales the noise in its choices. */
  private complete(bound: number, chance: number, until: number, shunned?: number): boolean {
    const { copy } = this;
    const noise = (): number => 1 + (chance * this.below(100)) / 150;
    const hurry = bound === Infinity ? (Date.now() + until) / 2 : Infinity;
    let branchedAt = Infinity;
    const greed = chance ? 0.5 + this.below(80) / 100 : 1;
    for (
      let wrong = this.wrongAmong([...copy.sinks.keys()]);
      wrong.length;
      wrong = this.wrongAmong([...copy.sinks.keys()])
    ) {
      const ranks = copy.sinks.map((_, sink) => (chance ? this.below(1000) : sink));
      const terms = { bound, greed, until, rank: (sink: number) => ranks[sink] };
      // When time runs short, one sink is mended at a time, at the nearest points and with the source's own logic.
      const isHurried = Date.now() > hurry;
      const bidFor = (node: number): Bid => ({
        node,
        price: -Infinity,
        noise: noise(),
        effort: isHurried ? EFFORTS.length : 0,
        refuted: 0,
        mends: [],
      });
      const behind = new Set((isHurried ? wrong.slice(0, 1) : wrong).map((sink) => nodeOf(copy.sinks[sink].net)));
      for (const node of behind) for (const operand of copy.operandsOf(node)) behind.add(operand);
      const points = [...behind]
        .filter((node) => (copy.points.has(node) || copy.isFresh(node)) && node !== shunned)
        .slice(0, isHurried ? 2 : MOST_POINTS + wrong.length);
      if (bound === Infinity && !isHurried && wrong.length >= FEWEST_MOVED && wrong.length < branchedAt / 2) {
        branchedAt = wrong.length;
        if (this.branch(wrong, points, (node) => this.step([bidFor(node)], wrong, terms))) continue;
      }
      if (
        !this.step(points.map(bidFor), wrong, { ...terms, until: isHurried ? until : Math.min(until, hurry) }) &&
        (isHurried || Date.now() <= hurry)
      )
        return false;
    }
    return true;
  }

  /** Moves many readers of a net to a new gate, if that can mend far more than any of the points. `mend` gives it its function. */
  private branch(wrong: number[], points: number[], mend: (node: number) => boolean): boolean {
    const { copy } = this;
    const base = copy.patch;
    const reachOf = (node: number): number => this.survey.openingAt(node, (sink) => sink)?.mends.length ?? 0;
    const least = Math.max(FEWEST_MOVED, ...points.map((node) => 3 * reachOf(node)));
    const branches = (least > wrong.length ? [] : branchesFor(copy, wrong)).map((branch) => ({
      ...branch,
      reach: copy.use(branch.patch) ? reachOf(branch.node) : 0,
    }));
    const best = branches
      .filter(({ reach }) => reach >= least)
      .sort((a, b) => b.reach - a.reach)
      .at(0);
    if (best && copy.use(best.patch) && mend(best.node) && copy.costOf(copy.patch) - copy.costOf(base) < 5 * best.reach)
      return true;
    return !copy.use(base);
  }

  /** Works out the lowest bid a little further, until one is both lowest and proved. */
  private step(
    bids: Bid[],
    wrong: number[],
    { bound, greed, until, rank }: { bound: number; greed: number; until: number; rank(sink: number): number },
  ): boolean {
    const { copy } = this;
    const base = copy.patch;
    const spent = copy.costOf(base);
    const right = [...copy.sinks.keys()].filter((sink) => !wrong.includes(sink));
    let transplants = 0;
    while (bids.length && Date.now() < until) {
      const bid = bids.reduce((lowest, other) => (other.price < lowest.price ? other : lowest));
      const { node, patch } = bid;
      if (patch) {
        if (copy.use(patch) && !this.wrongAmong([...bid.mends, ...right], true).length) return true;
        copy.use(base);
        bid.patch = undefined;
        if (++bid.refuted > MOST_REFUTATIONS && bid.effort <= EFFORTS.length)
          Object.assign(bid, { effort: bid.effort + 1, refuted: 0 });
        continue;
      }
      const { survey } = this;
      const opening = survey.openingAt(node, rank);
      const overhead = (copy.points.get(node)?.overhead ?? 0) - copy.costAt(node, base.get(node));
      const least = overhead + (bid.effort ? EFFORTS[Math.min(bid.effort, EFFORTS.length) - 1] + 2 : 0.5);
      const isLast = bids.every(({ effort }) => effort > EFFORTS.length) && bound === Infinity;
      if (!opening || spent + least > bound || bid.effort > EFFORTS.length + Number(bound === Infinity)) {
        bids.splice(bids.indexOf(bid), 1);
        continue;
      }
      const priced = (cost: number): number => (cost * bid.noise) / opening.mends.length ** greed;
      const floor = bid.effort > EFFORTS.length && !isLast ? Infinity : priced(least);
      if (bid.price < floor) {
        bid.price = floor;
        continue;
      }
      const found =
        bid.effort < EFFORTS.length
          ? survey.functionFor(opening, Math.min(EFFORTS[bid.effort], bound - spent - overhead))
          : undefined;
      const mayTransplant = bid.effort >= EFFORTS.length && (isLast || transplants < MOST_TRANSPLANTS);
      bid.patch =
        found !== undefined
          ? new Map(base).set(node, found)
          : mayTransplant
            ? transplant(copy, survey, opening, isLast, until)
            : undefined;
      transplants += Number(mayTransplant && bid.patch !== undefined && !bid.refuted);
      bid.mends = opening.mends;
      if (bid.patch && copy.costOf(bid.patch) > bound) bid.patch = undefined;
      if (bid.patch) bid.price = priced(copy.costOf(bid.patch) - spent);
      else Object.assign(bid, { effort: bid.effort + 1, refuted: 0 });
    }
    return false;
  }
}
