/** The ISCAS .bench format. */
import { Assembler, type Assembled } from '../import/assembler';
import { FALSE, TRUE, type Literal } from '../netlist/literal';
import type { GateKind } from '../netlist/netlist';
import { unreadable } from '../source/diagnostic';
import { stemOf } from '../source/files';
import type { SourceFile, Span } from '../source/source-file';
import { linesOf, quoted, spanOfLine } from './lines';

// prettier-ignore
const GATES = new Map<string, [GateKind, isInverted: boolean]>(Object.entries({
  AND: ['and', false], NAND: ['and', true], OR: ['or', false], NOR: ['or', true], XOR: ['xor', false], XNOR: ['xor', true],
  NXOR: ['xor', true], BUF: ['buffer', false], BUFF: ['buffer', false], NOT: ['buffer', true], DFF: ['register', false],
}));

export function readBench(source: SourceFile): Assembled {
  const assembler = new Assembler(stemOf(source.path));
  const nets = new Map<string, Literal>();
  const netOf = (name: string, span: Span): Literal => {
    let net = nets.get(name);
    if (net === undefined) nets.set(name, (net = assembler.net(name, span)));
    return net;
  };
  for (const line of linesOf(source)) {
    const span = spanOfLine(source, line);
    const text = line.words.join(' ');
    const [, target, written = '', list = ''] = /^(?:([^\s=(),]+) ?= ?)?(\w+) ?(?:\(([^()]*)\))?$/.exec(text) ?? [];
    const type = written.toUpperCase();
    const names = list ? list.split(',').map((name) => name.trim()) : [];
    const gate = GATES.get(type);
    const isConstant = type === 'VDD' || type === 'GND';
    if (
      !type ||
      names.some((name) => !name || name.includes(' ')) ||
      (!target && (names.length !== 1 || !/^(IN|OUT)PUT$/.test(type)))
    ) {
      throw unreadable(`expected INPUT(x), OUTPUT(x) or y = GATE(a, b), found ${quoted(text)}`, span);
    }
    if (!target) {
      assembler[type === 'INPUT' ? 'input' : 'output'](names[0], netOf(names[0], span), span);
      continue;
    }
    if (!gate && !isConstant && type !== 'MUX') throw unreadable(`there is no gate '${written}' in this format`, span);
    const arity = isConstant
      ? 0
      : !gate
        ? 3
        : gate[0] === 'buffer' || gate[0] === 'register'
          ? 1
          : Math.max(1, names.length);
    if (names.length !== arity) throw unreadable(`${type} cannot have ${names.length} inputs`, span);
    const [net, fanin] = [netOf(target, span), names.map((name) => netOf(name, span))];
    const origin = assembler.origin(span, 0, `${type} ${target}`);
    if (isConstant) assembler.assign(net, type === 'VDD' ? TRUE : FALSE, origin);
    else if (!gate) assembler.assign(net, assembler.logic(target, origin).mux(fanin[0], fanin[2], fanin[1]), origin);
    else if (gate[0] === 'register') assembler.flipFlop(net, { next: fanin[0] }, origin);
    else assembler.primitive(net, gate[0], fanin, origin, gate[1]);
  }
  if (!nets.size) throw unreadable('the file holds no circuit', source.span(0, 0));
  return assembler.finish();
}
