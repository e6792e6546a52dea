import * as z from 'zod/mini';
import { formulaOf } from '../eco/equations';
import { solveTargets } from '../eco/targets';
import type { Additions } from '../eco/text/netlist-text';
import { verilogText } from '../eco/text/verilog-text';
import { readWeights } from '../eco/weights';
import { literalOf, type Literal } from '../netlist/literal';
import { NamePool } from '../netlist/names';
import { isLogic, registersOf } from '../netlist/netlist';
import { isCyclic } from '../netlist/schedule';
import { error, Failure, unreadable } from '../source/diagnostic';
import { LIMITS } from '../source/limits';
import { withInsertions } from '../source/text-edits';
import { listOf } from '../source/wording';
import type { Expression } from '../synth/expression';
import { expressionsFrom, nodesBehind } from '../synth/placing';
import { checkEquivalence } from '../verify/equivalence';
import { matchPorts } from '../verify/ports';
import { DESIGN_FORMATS, formatOf } from './formats';
import { designReference, job, timeout } from './job';
import { loadDesign } from './load-design';
import { requireModelled } from './preconditions';
import { proofOptions } from './verdict';
import { loadInWires } from './wires';

/** Drives the open wires `t_N` of a netlist so that it equals another. */
export const patch = job(
  z.strictObject({ old: designReference, wanted: designReference, weights: z.string(), timeout }),
  async (parameters, context) => {
    const deadline = Date.now() + 1000 * parameters.timeout;
    if (formatOf(DESIGN_FORMATS, parameters.old.file) !== 'verilog')
      throw unreadable(`${parameters.old.file} must be structural Verilog`);
    const old = await loadDesign(parameters.old, context);
    const wanted = (await loadInWires(parameters.wanted, 'a specification', deadline, context)).wires;
    requireModelled(old, 'patched');
    for (const { netlist, path } of [old, wanted]) {
      const [register] = registersOf(netlist).map((id) => netlist.gates[id]);
      if (register)
        throw unreadable(
          `${path} has a register, and patch takes only logic; eco patches designs with state`,
          netlist.origins[register.origins[0]]?.span,
        );
    }
    const { gates } = old.netlist;
    if (isCyclic(gates)) throw unreadable(`${old.path} has a loop of logic, so it cannot be patched`);
    matchPorts(old, wanted);
    const [source] = old.sources;
    const text = verilogText(source, old.netlist, 'primitives');
    const nets = new Map(gates.flatMap(({ name }, id) => (text.hasNet(name) ? [[name, id] as const] : [])));
    const targets = [...nets]
      .filter(([name, id]) => /^t_\d+$/.test(name) && isLogic(gates[id]) && !gates[id].origins.length)
      .sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }));
    if (!targets.length)
      throw unreadable(`${old.path} reads no undriven wire t_0, t_1 and so on, so there is nothing to patch`);
    const weights = readWeights(context.files.read(parameters.weights, LIMITS.dataBytes), nets, (name) =>
      text.names.has(name),
    );

    const problem = { old: old.netlist, wanted: wanted.netlist, targets: targets.map(([, id]) => id), weights };
    const solved = solveTargets(problem, Date.now() + 0.7 * (deadline - Date.now()), (cost) =>
      context.progress(`a patch of cost ${cost} so far`),
    );
    const impossible = (reason: string) =>
      new Failure('rejected', [
        error(`no patch at these targets can make ${old.path} equal ${wanted.path}: ${reason}`),
      ]);
    if ('failure' in solved) {
      if (solved.failure === 'not found')
        throw new Failure('undecided', [
          error('found no patch that reads only nets with a weight; --timeout gives more time'),
        ]);
      throw impossible(
        solved.beyondReach.length
          ? `they do not reach ${listOf(solved.beyondReach)}`
          : 'on some input, no values of theirs are right',
      );
    }
    const pool = new NamePool(text.names);
    const names = new Map(solved.nets.map((id, k) => [k + 1, gates[id].name]));
    const driven: Additions['nets'] = [];
    const drive = (name: string, expression: Expression, isNew: boolean): Expression => {
      const node =
        solved.logic.size +
        driven.push({ name, formula: formulaOf(expression, (read) => names.get(read) ?? ''), isNew });
      return (names.set(node, name), literalOf(node));
    };
    const inputOf = (node: number): Expression | undefined =>
      node <= solved.nets.length ? literalOf(node) : undefined;
    expressionsFrom(solved.logic, [...solved.logic.bads], inputOf, (shared) =>
      drive(pool.claim(`eco${driven.length + 1}`), shared, true),
    ).forEach((expression, k) => drive(targets[k][0], expression, false));
    const readBy = (literal: Literal): number[] =>
      nodesBehind(solved.logic, [literal]).flatMap((node) => solved.nets[node - 1] ?? []);
    const reads = [...new Set([...solved.logic.bads].flatMap(readBy))].map((id) => ({
      name: gates[id].name,
      weight: weights.get(id) ?? 0,
    }));
    const written = withInsertions(
      source.text,
      [],
      text.add({ nets: driven, registers: [], wires: [], fresh: (stem) => pool.claim(stem) }),
    );
    const patched = await loadDesign({ ...parameters.old, texts: [{ path: old.path, text: written }] }, context);
    context.progress('proving the patched netlist');
    const { decision, difference } = await checkEquivalence(
      wanted,
      matchPorts(wanted, patched),
      proofOptions(deadline, false, 'no difference', context),
    );
    if (difference && difference.outputs.every((name) => solved.unreached.includes(name)))
      throw impossible(`they do not reach ${listOf(difference.outputs)}`);
    if (difference) throw new Error('the patch that was found failed its proof');
    if (decision.kind !== 'safe')
      throw new Failure('undecided', [
        error('the patch was not proved in time, so it is not written; --timeout gives more time'),
      ]);
    return {
      text: written,
      sources: [...old.sources, ...wanted.sources].map(({ path }) => path),
      cost: reads.reduce((sum, { weight }) => sum + weight, 0),
      gates: patched.netlist.gates.length - gates.length + targets.length,
      reads,
      targets: targets.map(([name], k) => ({ name, reads: readBy(solved.logic.bads[k]).map((id) => gates[id].name) })),
      method: decision.method,
      diagnostics: [...wanted.warnings, ...patched.warnings],
    };
  },
);
