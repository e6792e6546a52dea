/** Cuts that random runs after the reboot suggest. They are only guesses, which the slices then prove. */
import { literalOf, negateIf, nodeOf } from '../../netlist/literal';
import { instanceOf, isLogic, registersOf, type Netlist } from '../../netlist/netlist';
import { RandomBits, WordSimulator } from '../word-simulator';
import type { Cut } from './cuts-file';
import { Cutting, type Rebooted } from './cutting';

const RUNS = 4;
const TICKS = 96;

/** The gates that another instance reads. */
function boundaryOf(netlist: Netlist): number[] {
  return netlist.gates.flatMap(({ fanin }, reader) =>
    fanin
      .map(nodeOf)
      .filter((id) => isLogic(netlist.gates[id]) && instanceOf(netlist, id) !== instanceOf(netlist, reader)),
  );
}

/** For each of these gates of each design: a hash of its values, the same for its inverse, and its first value. */
function signaturesOf(designs: Rebooted, gates: number[][]): Map<number, { hash: number; level: number }>[] {
  const whole = new Cutting(designs, []);
  const { problem } = whole.finish(
    gates.flatMap((own, side) => own.map((id) => whole.placed.wire(side, literalOf(id)).value)),
  );
  const [simulator, random] = [new WordSimulator(problem), new RandomBits()];
  const signatures = Array.from(problem.bads, () => ({ hash: 0, level: -1 }));
  for (let run = 0; run < RUNS; run++) {
    simulator.reset();
    // In some runs an input stays as it is, so that a reset does not keep all of them near the start.
    const changing = new Int32Array(problem.inputCount + 1).map(() => random.word() | random.word());
    for (let tick = 0, allowed = -1; tick < TICKS; tick++) {
      for (let node = 1; node < changing.length; node++)
        simulator.values[node] ^= random.word() & (tick ? changing[node] : -1);
      simulator.evaluate();
      allowed &= simulator.word(problem.constraint);
      signatures.forEach((signature, k) => {
        const word = simulator.word(problem.bads[k]);
        if (signature.level < 0) signature.level = Number((word & allowed & -allowed) !== 0);
        const mixed = Math.imul(signature.hash ^ ((word ^ -signature.level) & allowed), 0x9e3779b1);
        signature.hash = mixed ^ (mixed >>> 15);
      });
      simulator.clock();
    }
  }
  let at = 0;
  return gates.map((own) => new Map(own.map((id) => [id, signatures[at++]])));
}

/** Registers and nets between instances that have the same name and values, and other registers that have just one match. */
export function proposeCuts(designs: Rebooted, given: Cut[]): Cut[] {
  const { netlists } = designs;
  const names = new Set(netlists.flatMap((netlist) => boundaryOf(netlist).map((id) => netlist.gates[id].name)));
  const taken = [new Set(given.map(({ before }) => before)), new Set(given.map(({ after }) => nodeOf(after)))];
  const candidates = netlists.map((netlist, side) =>
    [
      ...registersOf(netlist),
      ...netlist.gates.flatMap((gate, id) => (isLogic(gate) && names.has(gate.name) ? id : [])),
    ].filter((id) => !taken[side].has(id)),
  );
  const signatures = signaturesOf(designs, candidates);
  const cuts: Cut[] = [];
  const pairBy = (keyOf: (side: number, id: number) => string | undefined): void => {
    const groups = new Map<string, number[][]>();
    candidates.forEach((ids, side) =>
      ids.forEach((id) => {
        const key = taken[side].has(id) ? undefined : keyOf(side, id);
        if (key === undefined) return;
        const full = `${signatures[side].get(id)?.hash} ${key}`;
        groups
          .set(full, groups.get(full) ?? [[], []])
          .get(full)
          ?.[side].push(id);
      }),
    );
    for (const [own, theirs] of groups.values()) {
      if (own.length !== 1 || theirs.length !== 1) continue;
      const isInverted = signatures[0].get(own[0])?.level !== signatures[1].get(theirs[0])?.level;
      cuts.push({ before: own[0], after: negateIf(literalOf(theirs[0]), isInverted) });
      [own, theirs].forEach(([id], side) => taken[side].add(id));
    }
  };
  pairBy((side, id) => netlists[side].gates[id].name);
  pairBy((side, id) =>
    netlists[side].gates[id].kind === 'register' && signatures[side].get(id)?.hash ? '' : undefined,
  );
  return cuts;
}
