/** Liberty cell libraries: pins, functions and flip-flops. Timing and power are passed over. */
import type { CellLibrary, CellPin, CellType } from '../import/cells';
import { unreadable } from '../source/diagnostic';
import type { SourceFile } from '../source/source-file';

interface Group {
  kind: string;
  names: string[];
  start: number;
  attributes: Map<string, string>;
  groups: Group[];
}

const KEPT = new Set([
  'library',
  'cell',
  'pin',
  'pg_pin',
  'bus',
  'bundle',
  'ff',
  'ff_bank',
  'latch',
  'latch_bank',
  'statetable',
]);
const TOKEN = /(?:\s|\\|\/\*[^]*?\*\/|\/\/.*)*("[^"]*"|[^\s\\(){}:;,"]+|[^]|$)/y;

function parse(source: SourceFile): Group {
  const root: Group = { kind: '', names: [], start: 0, attributes: new Map(), groups: [] };
  const open = [root];
  let [token, start, end, previousEnd] = ['', 0, 0, 0];
  const advance = (): string => {
    const taken = token;
    TOKEN.lastIndex = previousEnd = end;
    token = TOKEN.exec(source.text)?.[1] ?? '';
    start = (end = TOKEN.lastIndex) - token.length;
    return taken.replace(/^"|"$/g, '');
  };
  const fail = (wanted: string): Error =>
    unreadable(
      `expected ${wanted}, found ${token ? `'${token.slice(0, 30)}'` : 'the end of the file'}`,
      source.span(start, end),
    );
  const is = (text: string): boolean => token === text;
  for (advance(); token;) {
    const group = open[open.length - 1];
    if (is(';') || (is('}') && open.length > 1 && open.pop())) {
      advance();
      continue;
    }
    if (/^[(){}:,]/.test(token)) throw fail('an attribute or a group');
    const at = start;
    const kind = advance();
    const values: string[] = [];
    if (is(':')) {
      advance();
      // The closing semicolon is often missing at the end of a line.
      do values.push(advance());
      while (token && !is(';') && !is('}') && !source.text.slice(previousEnd, start).includes('\n'));
      group.attributes.set(kind, values.join(' '));
      continue;
    }
    if (!is('(')) throw fail("':' or '('");
    for (advance(); !is(')');) {
      if (!token || is('{') || is('}')) throw fail("')'");
      const value = advance();
      if (value !== ',') values.push(value);
    }
    advance();
    if (!is('{')) continue;
    advance();
    const child: Group = { kind, names: values, start: at, attributes: new Map(), groups: [] };
    if (KEPT.has(kind)) group.groups.push(child);
    open.push(child);
  }
  if (open.length > 1)
    throw unreadable(
      `this '${open[open.length - 1].kind}' has no closing '}'`,
      source.span(open[open.length - 1].start, open[open.length - 1].start + 1),
    );
  return root;
}

function flipFlopOf({ names: [state, inverse], attributes }: Group): CellType['flipFlop'] {
  const [next, clock, clear, preset] = ['next_state', 'clocked_on', 'clear', 'preset'].map((key) =>
    attributes.get(key),
  );
  const levels: Record<string, string | undefined> = { L: '0', H: '1' };
  const [both, bothInverse] = [1, 2].map((k) => levels[attributes.get(`clear_preset_var${k}`) ?? '']);
  if (!next || !clock || attributes.has('clocked_on_also') || (clear && preset && both === undefined)) return undefined;
  const overrides = [
    ...(clear && preset ? [{ when: `(${clear})&(${preset})`, value: both ?? '0', inverse: bothInverse }] : []),
    ...(clear ? [{ when: clear, value: '0' }] : []),
    ...(preset ? [{ when: preset, value: '1' }] : []),
  ];
  return { state, inverse, next, clock, overrides };
}

function cellOf({ names: [name], groups, start }: Group, source: SourceFile): CellType {
  const cell: CellType = { name, span: source.span(start, start + 4), pins: new Map() };
  for (const group of groups) {
    const { kind, names, attributes } = group;
    const direction = attributes.get('direction');
    if (kind.startsWith('latch')) cell.construct = 'a level-sensitive latch';
    else if (kind === 'statetable') cell.construct = 'a cell with a state table';
    else if (kind === 'ff' && !cell.flipFlop && flipFlopOf(group)) cell.flipFlop = flipFlopOf(group);
    else if (kind !== 'pin' && kind !== 'pg_pin')
      cell.construct = kind === 'ff' ? 'a flip-flop whose behaviour the library leaves open' : 'a multi-bit cell';
    else if (attributes.has('three_state') || (kind === 'pin' && direction === 'inout'))
      cell.construct = 'a tri-state driver';
    if (!['pin', 'pg_pin', 'bus', 'bundle'].includes(kind) || (direction === 'internal' && kind === 'pin')) continue;
    const pin: CellPin = {
      direction: kind === 'pg_pin' ? 'power' : direction === 'input' ? 'input' : 'output',
      function: attributes.get('function'),
    };
    for (const pinName of names) cell.pins.set(pinName, pin);
  }
  return cell;
}

export function readLiberty(source: SourceFile): CellLibrary {
  const libraries = parse(source).groups.filter(({ kind }) => kind === 'library');
  if (!libraries.length) throw unreadable("expected a 'library' group", source.span(0, 1));
  const groups = libraries.flatMap((library) => library.groups).filter(({ kind }) => kind === 'cell');
  const cells = new Map(groups.map((group) => [group.names[0], cellOf(group, source)]));
  return (type) => cells.get(type);
}
