import { NamePool } from '../netlist/names';

/** One signal over time: `0`, `1` or `x` for each tick. */
export interface Wave {
  name: string;
  values: string;
}

export interface WaveScope {
  name: string;
  waves: Wave[];
}

const PERIOD = 10;

function identifier(index: number): string {
  // Letters only: a code that starts with `$` or `#` trips some readers.
  const letter = String.fromCharCode(65 + (index % 26) + 32 * Number(index % 52 >= 26));
  return index < 52 ? letter : letter + identifier(Math.floor(index / 52) - 1);
}

const reference = (name: string): string => name.replace(/[^!-~]|^\$/g, '_') || '_';

/** Each tick lasts one period of an added clock, whose active edge comes in the middle, as in a testbench. */
export function writeVcd(
  scopes: WaveScope[],
  ticks: number,
  { name: clockName, isFalling } = { name: 'clk', isFalling: false },
): string {
  const lines = ['$version Latchwork $end', '$timescale 1ns $end'];
  const clock = identifier(0);
  const scopeNames = new NamePool();
  const waves: Wave[] = [];
  scopes.forEach((scope, index) => {
    const names = new NamePool();
    lines.push(`$scope module ${scopeNames.claim(reference(scope.name))} $end`);
    for (const wave of scope.waves)
      lines.push(`$var wire 1 ${identifier(waves.push(wave))} ${names.claim(reference(wave.name))} $end`);
    if (index === 0) lines.push(`$var wire 1 ${clock} ${names.claim(reference(clockName))} $end`);
    lines.push('$upscope $end');
  });
  lines.push('$enddefinitions $end');
  for (let tick = 0; tick < ticks; tick++) {
    lines.push(`#${tick * PERIOD}`, `${Number(isFalling)}${clock}`);
    waves.forEach(({ values }, k) => values[tick] !== values[tick - 1] && lines.push(values[tick] + identifier(k + 1)));
    lines.push(`#${(tick + 0.5) * PERIOD}`, `${Number(!isFalling)}${clock}`);
  }
  // Without a closing timestamp, viewers give the last tick no width.
  return `${lines.join('\n')}\n#${ticks * PERIOD}\n`;
}
