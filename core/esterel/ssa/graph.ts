/** The control-flow graph in concurrent SSA form, before optimisation: for the user to see, as in the paper's figure 3.1b. */
import type { ControlFlow, FlowEdge } from '../../diagram/control-flow';
import { areConcurrent, type SignalUse } from '../control-flow';
import type { Signal } from '../kernel';

/** A definition: by an emission, a `weak unemit`, or a function of others at a node where paths meet. */
interface Definition {
  node: number;
  operands?: Set<Definition | undefined>;
  name?: string;
}

/** For each node, the definition that reaches it. Every tick starts with none. */
function reachingDefinitions(
  graph: ControlFlow,
  incoming: FlowEdge[][],
  uses: SignalUse[],
): { at: (Definition | undefined)[]; own: Map<number, Definition> } {
  const own = new Map(
    uses.flatMap(({ node, how }): [number, Definition][] =>
      how === 'emit' || how === 'unemit' ? [[node, { node }]] : [],
    ),
  );
  const declared = new Set(uses.flatMap(({ node, how }) => (how === 'declare' ? [node] : [])));
  const emitters = uses.flatMap(({ node, how }) => (how === 'emit' ? [node] : []));
  const at: (Definition | undefined)[] = [];
  const merges = new Map<number, Definition>();
  for (let isChanged = true, rounds = 0; isChanged && rounds <= graph.nodes.length; rounds++) {
    isChanged = false;
    incoming.forEach((edges, node) => {
      const operands = new Set(
        edges.map(({ from, kind }) =>
          kind === 'tick' || declared.has(from) ? undefined : (own.get(from) ?? at[from]),
        ),
      );
      // An exit also brings what the threads that it ends have emitted.
      for (const { from } of edges.filter(({ kind }) => kind === 'exit'))
        for (const emitter of emitters)
          if (areConcurrent(graph, emitter, from) && !areConcurrent(graph, emitter, node))
            operands.add(own.get(emitter));
      if (graph.nodes[node].kind === 'join' && operands.size > 1) operands.delete(undefined);
      const merge = operands.size > 1 ? Object.assign(merges.get(node) ?? { node }, { operands }) : undefined;
      if (merge) merges.set(node, merge);
      const reaching = merge ?? [...operands][0];
      isChanged ||= reaching !== at[node];
      at[node] = reaching;
    });
  }
  return { at, own };
}

export function ssaGraph(given: ControlFlow, uses: SignalUse[]): ControlFlow {
  const graph = {
    ...given,
    nodes: given.nodes.map((node) => ({ ...node })),
    edges: given.edges.map((edge) => ({ ...edge })),
  };
  const incoming = given.nodes.map((): FlowEdge[] => []);
  for (const edge of given.edges) if (edge.kind !== 'dependency') incoming[edge.to].push(edge);
  const bySignal = new Map<Signal, SignalUse[]>();
  for (const use of uses) if (!bySignal.get(use.signal)?.push(use)) bySignal.set(use.signal, [use]);

  const addFunction = (node: number, text: string): void => {
    const isJoin = graph.nodes[node].kind === 'join';
    const added =
      graph.nodes.push({ kind: 'merge', text, region: graph.nodes[node].region, origins: [], activeWhen: [] }) - 1;
    if (isJoin) graph.nodes[added].region = graph.regions[graph.nodes[node].region].parent;
    for (const edge of graph.edges)
      if (edge.kind !== 'dependency' && edge[isJoin ? 'from' : 'to'] === node) edge[isJoin ? 'from' : 'to'] = added;
    graph.edges.push(isJoin ? { from: node, to: added, kind: 'flow' } : { from: added, to: node, kind: 'flow' });
  };

  for (const [signal, own] of bySignal) {
    const tests = own.filter(({ how }) => how === 'test');
    const { at, own: written } = reachingDefinitions(given, incoming, own);
    if (!tests.length || !written.size) continue;
    const live = new Set([...written.values(), ...tests.flatMap(({ node }) => at[node] ?? [])]);
    for (const { operands = [] } of live) for (const operand of operands) if (operand) live.add(operand);
    const ordered = [...live].sort((a, b) => a.node - b.node || Number(!a.operands) - Number(!b.operands));
    ordered.forEach(
      (definition, k) =>
        (definition.name = `${signal.text}${String(k + 1).replace(/\d/g, (digit) => '₀₁₂₃₄₅₆₇₈₉'[Number(digit)])}`),
    );
    const start = signal.kind === 'local' || signal.kind === 'output' ? 'false' : signal.text;
    for (const { node, operands, name } of ordered) {
      const isConcurrent = given.nodes[node].kind === 'join' || incoming[node].some(({ kind }) => kind === 'exit');
      if (operands)
        addFunction(
          node,
          `${name} = ${isConcurrent ? 'ψ' : 'φ'}(${[...operands].map((operand) => operand?.name ?? start).join(', ')})`,
        );
      else graph.nodes[node].text = `${name} = ${own.some((use) => use.node === node && use.how === 'emit')}`;
    }
    for (const { node } of tests) {
      const across = own
        .filter((use) => use.how === 'emit' && areConcurrent(given, use.node, node))
        .map((use) => written.get(use.node)?.name);
      const seen = [at[node]?.name ?? (across.length && start === 'false' ? undefined : start), ...across]
        .filter(Boolean)
        .join(' or ');
      const { text } = graph.nodes[node];
      const name = new RegExp(`(?<![\\w?]|pre\\()${signal.text}(?![\\w₀-₉])`, 'g');
      graph.nodes[node].text = name.test(text)
        ? text.replace(name, text === signal.text || !across.length ? seen : `(${seen})`)
        : `${text}: ${seen}`;
    }
  }
  return graph;
}
