import { readVcd } from '../../../core/formats/vcd-reader';
import { SourceFile } from '../../../core/source/source-file';
import { dumpWaves, packDump } from '../../../core/waves/dump-waves';
import { stretchesOf } from '../../../core/waves/paint-wave';
import { runWaves } from '../../../core/waves/run-waves';
import { edgeFrom, valueIn, waveText } from '../../../core/waves/wave';
import { compile, framesOf, load, moduleOf } from '../../support/designs';

const runOf = ({ netlist }, ticks) => ({ netlist, frames: framesOf(netlist, ticks) });
const valuesOf = (track, length) => Array.from({ length }, (_, time) => valueIn(track, time));

test.each([
  ['10', 'hexadecimal', '02'],
  ['11111110', 'signed', '-2'],
  ['11111110', 'unsigned', '254'],
  ['x1', 'binary', 'xxxxxxx1'],
  ['1x101010', 'hexadecimal', 'xa'],
  ['1x101010', 'unsigned', 'x'],
  ['z', 'hexadecimal', 'zz'],
])('the byte %s as %s is %s', (value, radix, text) => {
  expect(waveText({ kind: 'bits', width: 8 }, value, radix)).toBe(text);
});

test('the wires of a port are one bus, the highest first', async () => {
  const design = await load({ 'a.v': 'module m(input [2:0] d, output [2:0] q); assign q = ~d; endmodule' });
  const waves = runWaves(runOf(design, [['d[0]'], ['d[2]', 'd[1]']]));
  expect(waves.map((wave) => [wave.name, ...valuesOf(wave.track(), 2)])).toEqual([
    ['d[2:0]', '001', '110'],
    ['q[2:0]', '110', '001'],
  ]);
});

test('of two designs, an output that differs comes first, with the ticks in which it does', () => {
  const [after, before] = ['pause; sustain Y', 'pause; pause; sustain Y'].map((body) =>
    runOf(compile(moduleOf(`emit X; ${body}`)), [[], [], []]),
  );
  const waves = runWaves(after, before);
  expect(waves.filter(({ differs }) => differs).map(({ tag, name }) => `${tag} ${name}`)).toEqual([
    'after Y',
    'before Y',
  ]);
  expect(valuesOf(waves[0].differs(), 3)).toEqual(['0', '1', '0']);
});

test('a dump keeps its values, its bits and its edges', () => {
  const text = `$scope module t $end $var wire 3 a v [0:2] $end $var wire 1 b w $end $var real 64 c r $end $upscope $end
    $enddefinitions $end #0 b1 a 0b r1.5 c #10 1b #5000000000 b110 a`;
  const [bus, wire, real] = dumpWaves(packDump(readVcd(new SourceFile('a.vcd', text))));
  expect(bus.bits().map((bit) => [bit.name, valueIn(bit.track(), 10), valueIn(bit.track(), 5e9)].join(' '))).toEqual([
    'v[0] 0 1',
    'v[1] 0 1',
    'v[2] 1 0',
  ]);
  expect(valueIn(real.track(), 7)).toBe('1.5');
  const edges = [
    [0, 1],
    [10, 1],
    [10, -1],
    [11, -1],
  ].map(([time, direction]) => edgeFrom(wire.track(), time, direction));
  expect(edges).toEqual([10, undefined, 0, 10]);
});

test('a million changes are drawn as no more stretches than there are pixels, and a lone pulse is not lost', () => {
  const strip = { from: 0, scale: 1e-3, width: 1000, end: 1e6 };
  const trackOf = (times) => ({ times, valueAt: (index) => String(index % 2) });
  expect(stretchesOf(trackOf(Int32Array.from({ length: 1e6 }, (_, k) => k)), strip).length).toBeLessThanOrEqual(1000);
  const [before, pulse, after] = stretchesOf(trackOf([0, 500_000, 500_001]), strip);
  expect([before.value, pulse.value === '0', Math.round(pulse.left), after.value]).toEqual(['0', false, 500, '0']);
});
