import ELK from 'elkjs/lib/elk.bundled.js';
import fc from 'fast-check';
import { MOST_DRAWN } from '../../../core/diagram/detail';
import { groupingOf } from '../../../core/diagram/groups';
import { sketchNetlist } from '../../../core/diagram/netlist-sketch';
import { placeSketch } from '../../../core/diagram/scene';
import { matchesIn } from '../../../core/diagram/search';
import { sceneAsSvg } from '../../../core/diagram/svg';
import { deepestPath, grownCone, pathBetween } from '../../../core/netlist/cones';
import { packNetlist, unpackNetlist } from '../../../core/netlist/packed';
import { compile, load, moduleOf, seeded } from '../../support/designs';
import { programs } from '../../support/random-programs';

const layOut = async (sketch) => placeSketch(sketch, await new ELK().layout(sketch.graph));
const each = (length, line) => Array.from({ length }, (_, k) => line(k)).join('\n');
const blif = async (text) => (await load({ 'a.blif': `.model m\n${text}\n.end\n` })).netlist;
const idOf = ({ gates }, wanted) => gates.findIndex(({ name }) => name === wanted);
const namesOf = ({ gates }, ids) => ids.map((id) => gates[id].name);

test('a reset that feeds 64 registers is drawn as labels', async () => {
  const netlist = await blif(
    `.inputs rst n0\n.outputs n64\n${each(64, (k) => `.names rst n${k} d${k}\n01 1\n.latch d${k} n${k + 1} 0`)}`,
  );
  const { shapes, wires } = sketchNetlist(netlist);
  expect(shapes.flatMap(({ pins }) => pins).filter(({ text }) => text === 'rst')).toHaveLength(64);
  expect(wires.filter(({ gate }) => gate === idOf(netlist, 'rst'))).toEqual([]);
});

test('the ports d[0] to d[7] are one bus, with its width', async () => {
  const netlist = await blif(each(8, (k) => `.inputs d[${k}]\n.outputs q[${k}]\n.latch d[${k}] q[${k}] 0`));
  const scene = await layOut(sketchNetlist(netlist));
  expect(scene.shapes.map(({ kind, text }) => `${kind} ${text}`).sort()).toEqual([
    'input d[7:0]',
    'output q[7:0]',
    'register q[7:0]',
  ]);
  expect([scene.wires.length, sceneAsSvg(scene, 'm').match(/>8</g).length]).toEqual([2, 2]);
});

test('of a module that is run twice, each instance expands by itself, and search looks inside a closed one', () => {
  const { netlist } = compile(
    `module Long: input A; ${'await A; '.repeat(30)} end module\n${moduleOf('run Long || run Long')}`,
  );
  const { shapes } = sketchNetlist(netlist, { scope: 0, toggled: [2] });
  const groups = shapes.filter(({ instance }) => instance !== undefined);
  expect(groups.map(({ kind, instance }) => `${kind} ${instance}`).sort()).toEqual(['block 1', 'instance 2']);
  expect(shapes.filter(({ kind, parent }) => kind === 'register' && parent === 'r2')).toHaveLength(30);
  const found = matchesIn(netlist.gates, ({ name }) => name, `${netlist.instances[1].path}.await?_reg`, 50);
  expect(new Set(found.map((id) => groupingOf(netlist).groupOf[id]))).toEqual(new Set([1]));
});

test('a chain of 5,000 inverters opens on clusters, and each gate is in one that can be drawn', async () => {
  const netlist = await blif(`.inputs n0\n.outputs n5000\n${each(5000, (k) => `.names n${k} n${k + 1}\n0 1`)}`);
  const grouping = groupingOf(netlist);
  const { shapes } = await layOut(sketchNetlist(netlist));
  expect(shapes.filter(({ isCluster }) => isCluster).length).toBeGreaterThan(1);
  expect(shapes.length).toBeLessThan(40);
  const drawn = grouping.groups.map((_, scope) => sketchNetlist(netlist, { scope }, grouping).shapes);
  expect(Math.max(...drawn.map(({ length }) => length))).toBeLessThanOrEqual(MOST_DRAWN);
  const gates = drawn.flat().filter(({ kind }) => !['input', 'output', 'block', 'instance'].includes(kind));
  expect(new Set(gates.map(({ gate }) => gate)).size).toBe(5000);
  expect(deepestPath(netlist)).toHaveLength(5001);
});

test('names stay text in SVG', async () => {
  const netlist = await blif('.inputs <img/src=x> __proto__\n.outputs "&*/\n.names <img/src=x> __proto__ "&*/\n11 1');
  const svg = sceneAsSvg(await layOut(sketchNetlist(netlist)), '</title><script>');
  expect(new Set(svg.match(/(?<=<\/?)\w+/g))).toEqual(new Set(['svg', 'title', 'rect', 'path', 'text']));
  for (const text of ['>&#60;img/src=x&#62;<', '>__proto__<', '>&#34;&#38;*/<']) expect(svg).toContain(text);
});

describe('in a loop through a register', () => {
  const gate = (output, ...inputs) => `.names ${inputs.join(' ')} ${output}\n${'1'.repeat(inputs.length)} 1\n`;
  let netlist;
  beforeAll(async () => {
    const logic = gate('u', 'a', 'r') + gate('v', 'u', 'b') + gate('w', 'v', 'u') + gate('y', 'r', 'b');
    netlist = await blif(`.inputs a b\n.outputs y\n.latch w r 0\n${logic}`);
  });

  test.each([
    ['w', 'in', 'step', 'u v w'],
    ['w', 'in', 'registers', 'a b r u v w'],
    ['a', 'out', 'registers', 'a r u v w'],
    ['r', 'out', 'step', 'r u y'],
  ])('the cone of %s, %s by %s, is %s', (seed, direction, reach, names) => {
    const cone = grownCone(netlist, [idOf(netlist, seed)], direction, reach, 100);
    expect(namesOf(netlist, cone).sort().join(' ')).toBe(names);
  });

  test('a path is the shortest, and crosses the register only where it must', () => {
    const between = (from, to) => pathBetween(netlist, idOf(netlist, from), idOf(netlist, to));
    expect(namesOf(netlist, between('a', 'w'))).toEqual(['a', 'u', 'w']);
    expect(namesOf(netlist, between('a', 'y'))).toEqual(['a', 'u', 'w', 'r', 'y']);
    expect(between('y', 'a')).toBeUndefined();
    expect(namesOf(netlist, deepestPath(netlist))).toEqual(['a', 'u', 'v', 'w', 'r']);
  });
});

test.each([
  ['ack', 'Ack u1.ack[3] u1.stack'],
  ['ack[?]', 'u1.ack[3]'],
  ['u1.*k', 'u1.stack'],
  ['/^a.k$/', 'Ack'],
  ['/(/', ''],
])('the search %s finds %j', (query, found) => {
  const names = ['Ack', 'u1.ack[3]', 'u1.stack', 'req'];
  expect(
    matchesIn(names, String, query, 9)
      .sort()
      .map((k) => names[k])
      .join(' '),
  ).toBe(found);
});

test('a netlist reaches the window as it is', () => {
  const valued = moduleOf(
    'var n := 2 : integer in loop emit V(n * 3); n := n + 1; pause end end',
    'output V : integer;',
  );
  const expectSame = (source) => {
    const { netlist } = compile(source);
    const steps = unpackNetlist(packNetlist(netlist));
    let step = steps.next();
    while (!step.done) step = steps.next();
    expect(step.value).toEqual({
      ...netlist,
      gates: netlist.gates.map((gate) => ({ ...gate, isInverted: gate.isInverted || undefined })),
    });
  };
  expectSame(valued);
  fc.assert(
    fc.property(programs, ({ source }) => expectSame(source)),
    seeded(40),
  );
});
