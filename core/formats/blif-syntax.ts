import type { ModuleOutline } from '../import/hierarchy';
import { unreadable, warning, type Diagnostic } from '../source/diagnostic';
import { stemOf } from '../source/files';
import type { SourceFile, Span } from '../source/source-file';
import { linesOf, quoted, spanOfLine } from './lines';

export interface Command {
  kind: '.names' | '.latch' | '.subckt' | '.gate';
  words: string[];
  span: Span;
  /** Past its cubes, and the attributes that follow it. */
  end: number;
  /** For `.names`: the cubes, and whether they are where the net is 0. */
  cubes: string[];
  isOffSet?: boolean;
  /** From a `.cname` after it. */
  name?: string;
}

export interface BlifModel extends ModuleOutline {
  inputs: { name: string; span: Span }[];
  outputs: { name: string; span: Span }[];
  clocks: { name: string; span: Span }[];
  commands: Command[];
  isBlackBox: boolean;
  /** The `.exdc` network. */
  dontCares?: BlifModel;
}

/** Timing, area and attributes: none changes what the circuit computes. */
const IGNORED =
  /^\.(area|delay|wire_load_slope|wire|(default_)?(input_arrival|output_required|input_drive|output_load|max_input_load)|and_gate_delay|latch_order|code|cycle|clock_event|attr|param|attrib|no_merge)$/;

function addCube(command: Command, words: string[], span: Span): void {
  const width = command.words.length - 1;
  // A cube may have been split over lines, so its pieces are joined first.
  const row = words.join('');
  if (row.length !== width + 1 || !/^[01-]*[01]$/.test(row)) {
    throw unreadable(
      `expected ${width ? `${width} of 0, 1 or -, then ` : ''}0 or 1, found ${quoted(words.join(' '))}`,
      span,
    );
  }
  const isOffSet = row[width] === '0';
  if ((command.isOffSet ??= isOffSet) !== isOffSet)
    throw unreadable('one table cannot list both where it is 1 and where it is 0', span);
  // Most tables have one cube, and a list that grows takes room for seventeen.
  if (command.cubes.length) command.cubes.push(row.slice(0, width));
  else command.cubes = [row.slice(0, width)];
}

export function parseBlif(source: SourceFile, warnings: Diagnostic[]): BlifModel[] {
  const models: BlifModel[] = [];
  const create = (name: string, span: Span): BlifModel => ({
    name,
    span,
    size: 0,
    children: [],
    inputs: [],
    outputs: [],
    clocks: [],
    commands: [],
    isBlackBox: false,
  });
  let model: BlifModel | undefined;
  let table: Command | undefined;
  let isInKiss = false;
  const stateTables = new Map<BlifModel, Span>();
  for (const line of linesOf(source)) {
    const [keyword] = line.words;
    const span = (): Span => spanOfLine(source, line);
    if (isInKiss || keyword === '.start_kiss') {
      if (!isInKiss && model) stateTables.set(model, span());
      isInKiss = keyword !== '.end_kiss';
      continue;
    }
    if (keyword[0] !== '.') {
      if (!table) throw unreadable(`expected a command such as .names, found ${quoted(keyword)}`, span());
      addCube(table, line.words, span());
      table.end = line.end;
      continue;
    }
    table = undefined;
    const words = line.words.slice(1);
    const last = model?.commands.at(-1);
    if (last && /^\.(cname|attr|param)$/.test(keyword)) last.end = line.end;
    if (keyword === '.model' || !models.length)
      models.push((model = create(keyword === '.model' && words[0] ? words[0] : stemOf(source.path), span())));
    if (keyword === '.end') model = undefined;
    else if (!model) throw unreadable(`expected .model, found ${quoted(keyword)}`, span());
    else if (keyword === '.inputs' || keyword === '.outputs' || keyword === '.clock') {
      const [ports, place] = [
        keyword === '.clock' ? model.clocks : keyword === '.inputs' ? model.inputs : model.outputs,
        span(),
      ];
      for (const name of words) ports.push({ name, span: place });
    } else if (
      keyword === '.names' ||
      keyword === '.latch' ||
      keyword === '.subckt' ||
      keyword === '.gate' ||
      keyword === '.conn'
    ) {
      if (words.length < (keyword === '.names' || keyword === '.subckt' || keyword === '.gate' ? 1 : 2))
        throw unreadable(`${keyword} lacks a name`, span());
      const command: Command =
        keyword === '.conn'
          ? { kind: '.names', words: words.slice(0, 2), span: span(), end: line.end, cubes: ['1'] }
          : { kind: keyword, words, span: span(), end: line.end, cubes: [] };
      model.size = model.commands.push(command);
      if (keyword === '.names') table = command;
      if (keyword === '.subckt') model.children.push({ type: words[0], span: command.span });
    } else if (keyword === '.exdc') model = model.dontCares = create(model.name, span());
    else if (keyword === '.blackbox') model.isBlackBox = true;
    else if (keyword === '.cname' && model.commands.length) model.commands[model.commands.length - 1].name = words[0];
    else if (keyword !== '.model' && !IGNORED.test(keyword))
      throw unreadable(`the command ${quoted(keyword)} is not supported`, span());
  }
  if (!models.length) throw unreadable('the file holds no model', source.span(0, 0));
  for (const [{ commands }, span] of stateTables) {
    if (!commands.length) throw unreadable('this model has a state table and no logic; save the table as .kiss2', span);
    warnings.push(warning('the state table is passed over; the logic beside it is read', span));
  }
  return models;
}
