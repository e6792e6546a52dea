import { parseBlif, type Command } from '../../formats/blif-syntax';
import { isConstant, isNegated, literalOf, nodeOf, type Literal } from '../../netlist/literal';
import type { Netlist } from '../../netlist/netlist';
import type { SourceFile } from '../../source/source-file';
import type { Range } from '../../source/text-edits';
import { tableOf, type Expression } from '../../synth/expression';
import type { Formula } from '../equations';
import { pinReading, withLines, type Driver, type NetlistText } from './netlist-text';

/** Where a command names its nets. */
function netsOf({ text }: SourceFile, { kind, span }: Command): (Range & { name: string; pin: string })[] {
  const words = [
    ...text.slice(span.start, span.end).matchAll(/#.*|\\(?=\s*(?:#.*)?\n)|(?:[^\s#\\]|\\(?!\s*(?:#.*)?\n))+/g),
  ].filter(([word]) => !/^(#|\\$)/.test(word));
  const isInstance = kind === '.subckt' || kind === '.gate';
  return words.slice(isInstance ? 2 : 1, kind === '.latch' ? 3 : undefined).map(({ 0: word, index }) => {
    const skipped = isInstance ? word.indexOf('=') + 1 : 0;
    return {
      name: word.slice(skipped),
      pin: word.slice(0, Math.max(skipped - 1, 0)),
      start: span.start + index + skipped,
      end: span.start + index + word.length,
    };
  });
}

function tables(name: string, { value, names }: Formula, fresh: (stem: string) => string): string[] {
  const lines: string[] = [];
  const nets = [...names];
  const write = (target: string, expression: Expression): void => {
    if (typeof expression === 'number' && isConstant(expression))
      return void lines.push(`.names ${target}`, ...(expression ? ['1'] : []));
    const { cubes, isOffSet } = tableOf(expression, (inner): Literal => {
      const net = literalOf(nets.push(fresh(`${name}_eco`)));
      write(nets[nodeOf(net) - 1], inner);
      return net;
    });
    const columns = [...new Set(cubes.flat().map(nodeOf))];
    const possible = cubes.filter((cube) => !cube.some((literal) => cube.includes(literal ^ 1)));
    if (!possible.length) return write(target, Number(isOffSet));
    const level = (literal?: Literal): string => (literal === undefined ? '-' : isNegated(literal) ? '0' : '1');
    lines.push(`.names ${columns.map((node) => nets[node - 1]).join(' ')} ${target}`);
    for (const cube of possible)
      lines.push(
        `${columns.map((node) => level(cube.find((literal) => nodeOf(literal) === node))).join('')} ${Number(!isOffSet)}`,
      );
  };
  write(name, value);
  return lines;
}

export function blifText(source: SourceFile, netlist: Netlist): NetlistText {
  const models = parseBlif(source, []);
  const top = models.find(({ name }) => name === netlist.name) ?? models[0];
  const gates = new Map(netlist.gates.map(({ name }, id) => [name, id]));
  const [drivers, reads] = [new Map<string, Driver>(), new Map<string, Range[]>()];
  const names = new Set([...top.inputs, ...top.outputs, ...top.clocks].map(({ name }) => name));
  const commands = new Map(top.commands.map((command) => [command.span.start, command]));
  for (const command of top.commands) {
    const nets = netsOf(source, command);
    const child = models.find(({ name }) => name === command.words[0]);
    const driven = nets.filter(({ name, pin }, k) =>
      !pin
        ? k === nets.length - 1
        : (child?.outputs.some((port) => port.name === pin) ??
          netlist.gates[gates.get(name) ?? 0].origins.some(
            (origin) => netlist.origins[origin].span.start === command.span.start,
          )),
    );
    const statement =
      driven.length === 1 ? withLines(source.text, { start: command.span.start, end: command.end }, /#.*/) : undefined;
    for (const net of nets) {
      names.add(net.name);
      if (driven.includes(net)) drivers.set(net.name, { name: net, statement, isEquation: command.kind === '.names' });
      else if (!reads.get(net.name)?.push(net)) reads.set(net.name, [net]);
    }
  }
  const control = top.commands.find(({ kind, words }) => kind === '.latch' && words.length > 3)?.words.slice(2, 4);
  const clocking = control ?? (netlist.clock ? [netlist.clock.isFalling ? 'fe' : 're', netlist.clock.name] : []);
  const end =
    top.commands.at(-1)?.end ?? Math.max(top.span.end, ...[...top.inputs, ...top.outputs].map(({ span }) => span.end));
  const stop = source.text.indexOf('\n', end) + 1 || source.text.length;
  return {
    names,
    hasNet: (name) => names.has(name) && gates.has(name),
    driverOf: (name) => drivers.get(name),
    readsOf: (name) => reads.get(name) ?? [],
    pinOf(register) {
      const command = commands.get(netlist.origins[netlist.gates[register].origins[0]]?.span.start);
      const nets = command
        ? netsOf(source, command).filter(({ pin }, k) => (command.kind === '.latch' ? k === 0 : /^d$/i.test(pin)))
        : [];
      return nets.length
        ? pinReading(netlist, register, (name) => names.has(name), gates.get(nets[0].name), nets[0])
        : undefined;
    },
    spell: (name) => name,
    add({ nets, registers, fresh }) {
      const lines = [
        ...registers.map(({ name, next, initial = 3 }) => ['.latch', next, name, ...clocking, initial].join(' ')),
        ...nets.flatMap(({ name, formula }) => tables(name, formula, fresh)),
      ];
      const lead = source.text[stop - 1] === '\n' ? '' : '\n';
      return lines.length ? [{ at: stop, text: `${lead}# ECO\n${lines.join('\n')}\n` }] : [];
    },
  };
}
