import { equationOf, gatesOfOrigins, originsAtOffset } from '../../../core/netlist/origins';
import { compile, job, moduleOf } from '../../support/designs';

const WORKER =
  'module Worker: input A; output X; loop signal S in await@Idle A; emit S; present S then emit X end || pause end end end module\n';
const equationsIn = ({ netlist }, prefix) =>
  netlist.gates.flatMap(({ name }, id) => (name.startsWith(prefix) ? [`${name} ${netlist.gates[id].kind}`] : []));

test('a tag names its register, within each instance', () => {
  const { gates } = compile(WORKER + moduleOf('run Worker || run Worker || run Left / Worker')).netlist;
  const tagged = gates.filter(({ kind, name }) => kind === 'register' && name.includes('Idle')).map(({ name }) => name);
  expect(tagged).toEqual(['Worker.Idle_reg', 'Worker_2.Idle_reg', 'Left.Idle_reg']);
});

test('an edit in one module renames nothing in another', () => {
  const program = (first) =>
    `${WORKER}module First: input A; output Y; ${first} end module\n${moduleOf('run First || run Worker')}`;
  const before = equationsIn(compile(program('await A; emit Y')), 'Worker.');
  expect(before.length).toBeGreaterThan(10);
  expect(
    equationsIn(compile(program('pause; loop await 2 A || signal S in await A end; emit Y end')), 'Worker.'),
  ).toEqual(before);
});

test('every gate has an origin and a name of its own, and sweeping loses no emission', () => {
  const { netlist, unswept } = compile(
    WORKER + moduleOf('weak abort run Worker when 3 B do emit Y end', 'output await1_reg, boot;'),
  );
  expect(netlist.gates.slice(1).filter(({ origins }) => !origins.length)).toEqual([]);
  expect(new Set(netlist.gates.map(({ name }) => name)).size).toBe(netlist.gates.length);
  const emissions = (circuit) =>
    new Set(
      circuit.gates.flatMap(({ origins }) => origins).filter((origin) => circuit.origins[origin].role === 'emit'),
    );
  expect(emissions(netlist)).toEqual(emissions(unswept));
  expect(netlist.gates.length).toBeLessThan(unswept.gates.length / 2);
});

test('a place in the source leads to the gates of the innermost statement', () => {
  const text = moduleOf('loop await A; emit X end');
  const { netlist } = compile(text);
  const gates = gatesOfOrigins(netlist, originsAtOffset(netlist, 'm.strl', text.indexOf('emit X') + 2));
  expect(gates.map((gate) => equationOf(netlist, gate))).toEqual(['await1_reg and A']);
});

test('trace goes from a line to its gates, and from an output back to its emission', async () => {
  const files = { 'm.strl': moduleOf('await A;\nemit X') };
  const trace = (target) => job('trace', { design: { file: 'm.strl' }, target }, files);
  expect((await trace({ line: 3 })).gates.map(({ name }) => name)).toEqual(['await1_then']);
  expect((await trace({ net: 'X' })).gates[0].origins).toContainEqual(
    expect.objectContaining({ line: 3, role: 'emit' }),
  );
  expect((await trace({ net: 'await1_thne' })).failure.diagnostics[0].message).toContain("did you mean 'await1_then'");
});
