import ELK from 'elkjs/lib/elk.bundled.js';
import fc from 'fast-check';
import { sketchControlFlow } from '../../../core/diagram/flow-sketch';
import { sketchNetlist } from '../../../core/diagram/netlist-sketch';
import { placeSketch } from '../../../core/diagram/scene';
import { compile, moduleOf } from '../../support/designs';
import { programs } from '../../support/random-programs';

const layOut = async (sketch) => placeSketch(sketch, await new ELK().layout(sketch.graph));
const flowOf = (design, scope = 0) => sketchControlFlow(design.controlFlow(), design.netlist.instances, scope);
const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

test('threads lie side by side in source order, between their fork and their join', async () => {
  const { shapes } = await layOut(flowOf(compile(moduleOf('[await A; emit X || await B]; emit Y'))));
  const [fork, join, left, right] = ['fork', 'join', 'thread'].flatMap((kind) =>
    shapes.filter((shape) => shape.kind === kind),
  );
  expect(left.x + left.width).toBeLessThan(right.x);
  for (const thread of [left, right])
    expect([fork.y < thread.y, thread.y + thread.height < join.y]).toEqual([true, true]);
});

test('a dependency leads from an emission to a concurrent test, and to no sequential one', () => {
  const { nodes, edges } = compile(
    moduleOf('[emit X; present X then emit Y end || present [X and A] then emit Z end]'),
  ).controlFlow();
  expect(
    edges.filter(({ kind }) => kind === 'dependency').map(({ from, to }) => [nodes[from].text, nodes[to].text]),
  ).toEqual([['emit X', 'X and A']]);
});

test('any program is laid out with orthogonal wires and no two shapes overlapping', async () => {
  await fc.assert(
    fc.asyncProperty(programs, async ({ source }) => {
      const design = compile(source);
      for (const { shapes, wires } of [await layOut(flowOf(design)), await layOut(sketchNetlist(design.netlist))]) {
        const solid = shapes.filter(({ id }) => !id.startsWith('r'));
        expect(solid.filter((a, k) => solid.slice(k + 1).some((b) => overlap(a, b)))).toEqual([]);
        const isStraight = ({ points }) =>
          points.length > 1 &&
          points.slice(1).every(({ x, y }, k) => Math.min(Math.abs(x - points[k].x), Math.abs(y - points[k].y)) < 1);
        expect(wires.filter((wire) => wire.kind !== 'dependency' && !isStraight(wire))).toEqual([]);
      }
    }),
    { seed: 3, numRuns: 25 },
  );
});

test('an input that feeds 64 gates is drawn as labels, not as wires', () => {
  const { netlist } = compile(moduleOf('await A; '.repeat(32)));
  const { shapes, wires } = sketchNetlist(netlist);
  expect(shapes.flatMap(({ pins }) => pins).filter(({ text }) => text === 'A').length).toBeGreaterThanOrEqual(63);
  expect(wires.filter(({ gate }) => netlist.gates[gate].name === 'A')).toEqual([]);
});

test('large instances are blocks, and each opens by itself', () => {
  const design = compile(
    `module Long: input A; ${'await A; '.repeat(30)} end module\n${moduleOf('run Long || run Long')}`,
  );
  for (const sketch of [flowOf(design), sketchNetlist(design.netlist)])
    expect(sketch.shapes.filter(({ kind }) => kind === 'block').map(({ instance }) => instance)).toEqual([1, 2]);
  expect(sketchNetlist(design.netlist, { scope: 2 }).shapes.filter(({ kind }) => kind === 'register')).toHaveLength(30);
});
