// Times the comparisons that need no reset state.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { abc, fastestAbc, hasAbc, latchwork } from './tools.mjs';

const BUDGET = 30;
const FLAT_BUDGET = 120;
const RESYNTHESIS = 'dc2; dch; dc2';
const EXAMPLE = fileURLToPath(new URL('../../resources/examples/shared-multiplier', import.meta.url));

const printRow = (name, ...cells) => console.log(name.padEnd(30) + cells.map((cell) => cell.padStart(14)).join(''));

/** Each flip-flop of a `.bench` netlist gets a synchronous reset. */
function resettable(text) {
  const gated = text.replace(/^\s*(\S+)\s*=\s*DFF\((\S+)\)/gm, '$1 = DFF($1_in)\n$1_in = AND($2, not_reset)');
  return `INPUT(bench_reset)\n${gated}\nnot_reset = NOT(bench_reset)\n`;
}

/** With one NAND made a NOR: the first, from the middle on in long strides, that ABC can tell from the original. */
function storeFaulty(scratch, text) {
  const places = [...text.matchAll(/= NAND\(/g)].map(({ index }) => index);
  for (let k = 0; k < places.length; k++) {
    const at = places[((places.length >> 1) + 97 * k) % places.length];
    writeFileSync(join(scratch, 'faulty.bench'), `${text.slice(0, at)}= NOR(${text.slice(at + '= NAND('.length)}`);
    if (fastestAbc(['golden.bench', 'faulty.bench'], 5, scratch)?.holds === false) return;
  }
  throw new Error('no fault shows at an output');
}

function benchNetlist(scratch, netlist) {
  const text = resettable(readFileSync(netlist, 'utf8'));
  writeFileSync(join(scratch, 'golden.bench'), text);
  storeFaulty(scratch, text);
  for (const source of ['golden', 'faulty']) {
    for (const [name, script] of Object.entries({ resynthesised: '', retimed: 'retime -M 4; strash; dc2' })) {
      abc(`read ${source}.bench; strash; zero; ${RESYNTHESIS}; ${script}; write_blif twin.blif`, { cwd: scratch });
      const files = ['golden.bench', 'twin.blif'].map((file) => join(scratch, file));
      const registers = files.map((file) => readFileSync(file, 'utf8').match(/DFF\(|^\.latch/gm).length).join('+');
      const cells = Object.entries({ align: 'alignable', reboot: 'equivalent' }).flatMap(([mode, same]) => {
        const { answer, seconds } = latchwork(['equiv', ...files, '--mode', mode, '--timeout', String(BUDGET)]);
        const isWrong = ![source === 'golden' ? same : 'different', 'undecided'].includes(answer.verdict);
        if (isWrong) process.exitCode = 1;
        return [isWrong ? 'WRONG' : answer.verdict, seconds.toFixed(2)];
      });
      printRow(`${basename(netlist, '.bench')} ${name}${source === 'faulty' ? ', faulty' : ''}`, registers, ...cells);
    }
  }
}

export function benchPowerUp(scratch, netlists) {
  if (netlists.length && !hasAbc) throw new Error('ABC makes the versions to compare, and is not installed');
  if (netlists.length) printRow('pair', 'registers', 'align', 's', 'reboot', 's');
  for (const netlist of netlists) benchNetlist(scratch, netlist);

  const [before, after, reboot, cuts] = ['ordered.v', 'parallel.v', 'reboot.eso', 'operands.cuts'].map((file) =>
    join(EXAMPLE, file),
  );
  const ways = { 'given cuts': ['--cuts', cuts], 'proposed cuts': ['--propose-cuts'], flat: [] };
  for (const [name, flags] of Object.entries(ways)) {
    const common = ['--mode', 'reboot', '--reboot', reboot, '--timeout', String(FLAT_BUDGET)];
    const { answer, seconds } = latchwork(['equiv', before, after, ...common, ...flags]);
    if (!['equivalent', 'undecided'].includes(answer.verdict)) process.exitCode = 1;
    console.log(`shared multiplier, ${name}: ${answer.verdict} in ${seconds.toFixed(2)} s`);
  }
}
