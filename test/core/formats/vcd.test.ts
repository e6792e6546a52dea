import { readVcd } from '../../../core/formats/vcd-reader';
import { changeAt, fullName, valueText } from '../../../core/simulate/dump';
import { SourceFile } from '../../../core/source/source-file';
import { failureOf, job, located, moduleOf } from '../../support/designs';

const read = (text) => readVcd(new SourceFile('t.vcd', text));

test('a dump with no timescale, real times, values on the line of their time, and real, string and nine-state values', () => {
  const dump =
    read(`$scope module t $end $var wire 1 ! n $end $var wire 8 # v [7:0] $end $var real 1 $ r $end $var string 0 % s $end $upscope $end
    $enddefinitions $end #0 U! bx # #3.0 H! b1z0101 # r2.5 $ sa\\040b % #7`);
  const at = (time) =>
    dump.signals.map(
      (signal) =>
        `${fullName(signal)}=${valueText(signal, dump.changes[signal.changes].values[changeAt(dump.changes[signal.changes], time)])}`,
    );
  expect([at(0), at(3), dump.end]).toEqual([
    ['t.n=u', 't.v=xx', 't.r=x', 't.s=x'],
    ['t.n=h', 't.v=x5', 't.r=2.5', 't.s=a b'],
    7,
  ]);
});

test.each([
  ['$var wire 1 ! a $end\n1?', "2:1 no $var declares the identifier '?'"],
  ['$var wire 1 ! a $end\n#5\n#4', "3:1 expected a time of at least 5, found '#4'"],
  ['$var wire 1 ! a', "1:1 this '$var' has no $end"],
])('%j is refused at its place', (text, message) => {
  expect(failureOf(() => read(text))).toEqual(['unreadable', message]);
});

describe('as stimulus', () => {
  const design =
    'module m(input ck, input [1:0] d, output y); reg y = 0; always @(posedge ck) y <= d[1] & ~d[0]; endmodule';
  const head =
    '$scope module tb $end $var wire 1 ! ck $end $scope module dut $end $var wire 2 " d [1:0] $end $var wire 1 # y $end $upscope $end $upscope $end ';
  const simulate = (changes, options = {}) =>
    job(
      'simulate',
      { design: { file: 'm.v' }, trace: 't.vcd', ...options },
      { 'm.v': design, 't.vcd': head + changes },
    );

  test('a value that changes on the edge belongs to the next tick, and an unknown output matches anything', async () => {
    const { verdict, runs } = await simulate('#0 0! b10 " x# #5 1! b1 " 1# #10 0! #15 1! 0# #20 0!');
    expect([verdict, runs]).toEqual([
      'completed',
      [
        [
          { inputs: ['d[1]'], outputs: [] },
          { inputs: ['d[0]'], outputs: ['y'] },
        ],
      ],
    ]);
  });

  test('a wrong output is told with its time, and a missing clock by name', async () => {
    expect(located((await simulate('#0 0! b0 " 1# #5 1!')).diagnostics)).toEqual([
      'in tick 1, at time 5, the design does not emit y',
    ]);
    expect(located((await simulate('#0', { clock: 'clock' })).failure.diagnostics)[0]).toContain("no clock 'clock'");
  });

  test('a written dump replays as the same run', async () => {
    const files = { 'm.strl': moduleOf('every A do emit X end'), 't.eso': 'A; A B; ; A;' };
    const first = await job('simulate', { design: { file: 'm.strl' }, trace: 't.eso', vcd: true }, files);
    expect(
      await job('simulate', { design: { file: 'm.strl' }, trace: 't.vcd' }, { ...files, 't.vcd': first.vcd }),
    ).toMatchObject({ verdict: 'completed', eso: first.eso });
  });
});
