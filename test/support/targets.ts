// Runs a design's exports in gcc, Icarus Verilog and GHDL.
import fs from 'node:fs';
import path from 'node:path';
import { run } from './command';
import { job, load } from './designs';

async function result(name, parameters, texts) {
  const reply = await job(name, parameters, texts);
  if (reply.failure) throw new Error(reply.failure.diagnostics.map(({ message }) => message).join('\n'));
  return reply.text;
}

function shell(folder, files, command) {
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text as string);
  const { code, out, err } = run(folder, 'sh', '-c', command);
  if (code !== 0) throw new Error(`${command}\n${err}${out}`.slice(0, 2000));
  return out;
}

const PRINTS = {
  integer: '"(%d)", value',
  boolean: '"(%s)", value ? "true" : "false"',
  float: '"(%g)", value',
  double: '"(%g)", value',
  string: '"(\\"%s\\")", value',
};
const cValue = (text) =>
  ({ true: '1', false: '0' })[text] ??
  (text[0] === '"' ? JSON.stringify(text.slice(1, -1).replaceAll('""', '"')) : text);

/** The outputs of each tick of the runs, from a program that knows only v5's calling interface. */
export async function outputsInC(folder, texts, design, runs) {
  const { netlist } = await load(texts, design);
  const source = await result('exportDesign', { design, format: 'c' }, texts);
  const [, module] = /^int (\w+)_reset\(void\)/m.exec(source);
  const typeOf = (ports, name) => ports.find(({ signal }) => signal === name)?.type;
  const sensors = netlist.inputs.filter(({ name, signal }) => name === signal);
  const declarations = [
    ...netlist.inputs
      .filter(({ signal }) => !signal)
      .map(({ name }) => `void ${module}_I_${name}(${typeOf(netlist.inputs, name) ?? 'void'});`),
    ...sensors.map(
      ({ name, type }) => `static ${type} sensor_${name}; ${type} ${module}_S_${name}(void) { return sensor_${name}; }`,
    ),
    ...netlist.outputs
      .filter(({ signal }) => !signal)
      .map(({ name }) => {
        const type = typeOf(netlist.outputs, name);
        return `void ${module}_O_${name}(${type ? `${type} value` : 'void'}) { printf(" ${name}"); ${type ? `printf(${PRINTS[type]});` : ''} }`;
      }),
  ];
  const give = (entry) => {
    const [, name, value] = /^(\w+)(?:\((.*)\))?$/.exec(entry);
    return sensors.some((sensor) => sensor.name === name)
      ? `sensor_${name} = ${cValue(value)};`
      : `${module}_I_${name}(${value ? cValue(value) : ''});`;
  };
  const steps = runs.map(
    (ticks) =>
      `${module}_reset();\n${ticks.map((inputs) => `${inputs.map(give).join(' ')} ${module}(); puts("");`).join('\n')}`,
  );
  const main = `#include <stdio.h>\ntypedef int integer, boolean; typedef char *string;\nint ${module}(void), ${module}_reset(void);\n${declarations.join('\n')}\nint main(void) {\n${steps.join('\n')}\nreturn 0; }\n`;
  const header = `${path.basename(design.file, '.strl')}.h`;
  const out = shell(
    folder,
    { 'design.c': source, 'main.c': main, [header]: '' },
    'gcc -std=c89 -pedantic -Werror -fsanitize=undefined -fno-sanitize-recover -c design.c && gcc -fsanitize=undefined main.c design.o -o run && ./run',
  );
  return out
    .split('\n')
    .slice(0, -1)
    .map((line) => line.match(/\w+(\(".*?"\)|\(.*?\))?/g) ?? []);
}

const SIMULATORS = {
  verilog: ['v', 'iverilog -g2005 -o run design.v bench.v && vvp -n run'],
  vhdl: [
    'vhd',
    'ghdl -a --std=93 design.vhd bench.vhd && ghdl -a --std=08 design.vhd bench.vhd && ghdl --elab-run --std=08 latchwork_testbench --ieee-asserts=disable',
  ],
};

/** Whether the HDL gives, in every tick, the outputs that the product's own simulation does. */
export async function passesInHdl(folder, texts, design, ticks, format, isModular = false) {
  const [suffix, command] = SIMULATORS[format];
  const files = {
    [`design.${suffix}`]: await result('exportDesign', { design, format, isModular }, texts),
    [`bench.${suffix}`]: await result('exportTrace', { designs: [design], ticks, format: `${format}Testbench` }, texts),
  };
  return shell(folder, files, `rm -f *.cf; ${command}`).includes('PASS');
}
