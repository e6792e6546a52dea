/** From a netlist to the optimiser's machine, and back. */
import { emptyCorrespondence, type Correspondence } from '../eco/correspondence';
import { formulaOf } from '../eco/equations';
import { linesOfOrigins } from '../eco/product';
import { legaliseVerilog } from '../formats/verilog-names';
import { isNegated, literalOf, negateIf, nodeOf, translate, type Literal } from '../netlist/literal';
import { NamePool } from '../netlist/names';
import { isLogic, registersOf, type Gate, type NamedNet, type Netlist } from '../netlist/netlist';
import { leavesOf, type Expression } from '../synth/expression';
import { expressionOf, expressionsFrom } from '../synth/placing';
import { embed } from '../verify/embed';
import { firstAnd, firstRegister, ProblemBuilder } from '../verify/problem';
import type { Machine } from './network';
import type { Optimized } from './optimize';

/** A program's relations are promises about its inputs, and need no gates. A file's constraints are part of it. */
const rootsOf = ({ outputs, constraints, isImported }: Netlist): NamedNet[] => [
  ...outputs,
  ...(isImported ? constraints : []),
];

/** `netlist` is acyclic, and in single wires. */
export function machineOf(netlist: Netlist): Machine {
  const builder = new ProblemBuilder();
  const { map } = embed(
    builder,
    netlist,
    netlist.inputs.map(() => builder.input()),
  );
  const roots = rootsOf(netlist).map(({ net }) => translate(map, net));
  const { problem, nodes } = builder.finish([...roots, ...builder.registers.map(({ value }) => value)]);
  const origins = Array.from({ length: problem.size }, (): number[] => []);
  // A gate keeps only a few origins, so one stands for all those of its line.
  const lines = netlist.origins.map(({ span }) => `${span.file}:${span.line}`);
  const firstOfLine = new Map(lines.map((line, origin) => [line, origin] as const).reverse());
  netlist.gates.forEach((gate, id) => {
    const node = nodeOf(translate(nodes, map[id]));
    if (node > problem.inputCount)
      origins[node] = [
        ...new Set([...origins[node], ...gate.origins.map((origin) => firstOfLine.get(lines[origin]) ?? origin)]),
      ];
  });
  // A gate with many operands is several ANDs, which all come from where it does.
  for (let node = problem.size - 1; node >= firstAnd(problem); node--)
    for (const operand of [problem.left[node], problem.right[node]].map(nodeOf))
      if (operand >= firstAnd(problem) && !origins[operand].length) origins[operand] = origins[node];
  return {
    problem: { ...problem, bads: problem.bads.slice(0, roots.length) },
    identities: [...problem.next.keys()],
    origins,
  };
}

/** Two-input gates. A register that holds what one of the source does keeps its name, in a form that every format takes. */
export function netlistOf({ machine }: Optimized, source: Netlist, keepsUnknownStart: boolean): Netlist {
  const { problem, identities, origins } = machine;
  const originals = registersOf(source).map((id) => source.gates[id]);
  const ports = [...source.inputs, ...source.outputs].map(({ name }) => name);
  const pool = new NamePool(['zero', 'clk', 'rst', source.clock?.name ?? 'clk', ...ports]);
  const gates: Gate[] = [source.gates[0], ...source.inputs.map(({ net }) => source.gates[nodeOf(net)])];
  identities.forEach((identity, k) => {
    const original = originals.at(identity);
    const name = original ? legaliseVerilog(original.name).replace(/#|^\./g, '_') : `r${k + 1}`;
    const initial =
      keepsUnknownStart && original && original.initial === undefined ? undefined : problem.initial[k] ? 1 : 0;
    gates.push({
      kind: 'register',
      name: pool.claim(ports.includes(name) ? `${name}_reg` : name),
      fanin: [],
      origins: origins[firstRegister(problem) + k],
      initial,
    });
  });

  // A gate that a port or a register reads inverted is made with that polarity, which saves an inverter.
  const reads = new Int32Array(problem.size);
  const flips = new Uint8Array(problem.size);
  for (const literal of [...problem.left.subarray(firstAnd(problem)), ...problem.right.subarray(firstAnd(problem))])
    reads[nodeOf(literal)]++;
  for (const literal of [...problem.bads, ...problem.next]) {
    reads[nodeOf(literal)]++;
    if (nodeOf(literal) >= firstAnd(problem)) flips[nodeOf(literal)] = Number(isNegated(literal));
  }
  const placed = (literal: Literal): Literal => literal ^ flips[nodeOf(literal)];
  const portAt = new Map(source.outputs.map(({ name }, k) => [nodeOf(problem.bads[k]), name]));
  for (let node = firstAnd(problem); node < problem.size; node++) {
    const port = reads[node] === 1 ? portAt.get(node) : undefined;
    gates.push({
      kind: flips[node] ? 'or' : 'and',
      name: port ?? pool.claim(`g${node - firstAnd(problem) + 1}`),
      fanin: [problem.left[node], problem.right[node]].map((operand) => negateIf(placed(operand), flips[node] === 1)),
      origins: origins[node],
    });
  }
  problem.next.forEach((next, k) => gates[firstRegister(problem) + k].fanin.push(placed(next)));
  const roots = rootsOf(source).map((root, k) => ({ ...root, net: placed(problem.bads[k]) }));
  return {
    ...source,
    gates,
    inputs: source.inputs.map((input, k) => ({ ...input, net: literalOf(k + 1) })),
    outputs: roots.slice(0, source.outputs.length),
    constraints: roots.slice(source.outputs.length),
    locals: [],
    checks: undefined,
    host: undefined,
    dontCares: undefined,
  };
}

/** `netlist` is what `netlistOf` made of the same result. */
export function correspondenceOf({ decoder }: Optimized, source: Netlist, netlist: Netlist): Correspondence {
  const correspondence = emptyCorrespondence();
  const [own, theirs] = [source, netlist].map((side) => registersOf(side).map((id) => side.gates[id].name));
  const pool = new NamePool([...own, ...netlist.gates.map(({ name }) => name)]);
  const spares = decoder.spares.map(({ identity }) => pool.claim(`spare.${own[identity] ?? identity}`));
  const names = new Map([
    ...decoder.inputs.map((leaf, k) => [nodeOf(leaf), source.inputs[k].name] as const),
    ...decoder.kept.map(({ leaf }, k) => [nodeOf(leaf), theirs[k]] as const),
    ...decoder.spares.map(({ leaf }, k) => [nodeOf(leaf), spares[k]] as const),
    ...decoder.originals.map(({ leaf }, k) => [nodeOf(leaf), own[k]] as const),
  ]);
  const named = (expression: Expression) => formulaOf(expression, (node) => names.get(node) ?? '');
  const share = (expression: Expression): Expression => {
    if (leavesOf(expression).length < 4) return expression;
    const [name, node] = [
      pool.claim(`$${correspondence.helpers.size + 1}`),
      decoder.aig.size + correspondence.helpers.size,
    ];
    correspondence.helpers.set(name, named(expression));
    names.set(node, name);
    return literalOf(node);
  };
  const formulasOf = (roots: Literal[]) =>
    expressionsFrom(decoder.aig, roots, (node) => (names.has(node) ? literalOf(node) : undefined), share).map(named);
  const meanings = formulasOf([...decoder.kept, ...decoder.spares].map(({ meaning }) => meaning));
  theirs.forEach((name, k) => correspondence.meanings.set(name, meanings[k]));
  formulasOf([...decoder.originals.map(({ value }) => value), ...decoder.spares.map(({ next }) => next)]).forEach(
    (formula, k) => {
      if (k < own.length) correspondence.values.set(own[k], formula);
      else
        correspondence.spares.set(spares[k - own.length], {
          next: formula,
          meaning: meanings[theirs.length + k - own.length],
          initial: decoder.spares[k - own.length].initial ? 1 : 0,
        });
    },
  );

  const record = (name: string, origins: number[], expression: Expression): void =>
    void correspondence.gates.set(name, {
      origins: linesOfOrigins(source, origins),
      equation: formulaOf(expression, (node) => netlist.gates[node].name),
    });
  for (const gate of netlist.gates)
    if (isLogic(gate) || gate.kind === 'register') record(gate.name, gate.origins, expressionOf(gate));
  const inputs = new Set(source.inputs.map(({ name }) => name));
  netlist.outputs.forEach(({ name, net }, k) => {
    if (!correspondence.gates.has(name) && !inputs.has(name))
      record(name, source.gates[nodeOf(source.outputs[k].net)].origins, net);
  });
  return correspondence;
}
