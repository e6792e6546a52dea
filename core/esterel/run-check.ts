import { warning } from '../source/diagnostic';
import { suggestion } from '../source/wording';
import { TICK } from './scope';
import type { Module, Name, Renaming, RenamingKind, Statement } from './syntax';
import { article, isOperatorName, isSensor, resultType, signatureOf, type Names, type Typing } from './typing';

function formalsOf({ ports, types, constants, routines }: Module, kind: RenamingKind): Name[] {
  if (kind === 'type') return types;
  const declared =
    kind === 'signal' ? ports : kind === 'constant' ? constants : routines.filter((routine) => routine.kind === kind);
  return declared.map(({ name }) => name);
}

/** Checks that a `run` gives its module what that declares, by renaming or by name, with the same types. */
export function checkRun(run: Statement & { kind: 'run' }, callee: Module, names: Names, typing: Typing): void {
  const byKind = new Map<RenamingKind, Map<string, Renaming>>();
  for (const kind of new Set(run.renamings.map((renaming) => renaming.kind))) {
    const renamings = run.renamings.filter((renaming) => renaming.kind === kind);
    byKind.set(kind, new Map(renamings.map((renaming) => [renaming.formal.text, renaming])));
    typing.requireDistinct(
      renamings.map(({ formal }) => formal),
      kind,
      'renamed',
    );
    const known = new Set(formalsOf(callee, kind).map(({ text }) => text));
    for (const { formal } of renamings) {
      if (known.has(formal.text) || (kind === 'signal' && formal.text === TICK)) continue;
      typing.report(
        formal,
        `module '${run.module.text}' has no ${kind} '${formal.text}'${suggestion(formal.text, known)}`,
      );
    }
  }
  const renamed = (kind: RenamingKind, formal: string): Renaming | undefined => byKind.get(kind)?.get(formal);
  const actualType = (type: string): string => renamed('type', type)?.actual.text ?? type;
  for (const { actual } of byKind.get('type')?.values() ?? []) typing.knownType(actual);

  for (const { name, type } of callee.constants) {
    const { value } = renamed('constant', name.text) ?? {};
    if (value?.kind === 'name' && names.variables.find(value.name.text))
      typing.report(value, 'a variable cannot stand for a constant');
    else if (
      value &&
      !['name', 'literal'].includes(
        value.kind === 'apply' && value.operator === 'negate' ? value.operands[0].kind : value.kind,
      )
    )
      typing.report(value, 'only a constant or a literal can stand for a constant');
    else if (value) typing.expect(value, type && actualType(type.text), names, `the constant '${name.text}'`);
  }

  for (const routine of callee.routines) {
    const { actual } = renamed(routine.kind, routine.name.text) ?? {};
    if (!actual) continue;
    const wanted = signatureOf(routine, actualType);
    let fits: boolean;
    if (routine.kind === 'function' && isOperatorName(actual.text)) {
      const operator = actual.text === '-' && routine.parameters.length === 1 ? 'negate' : actual.text;
      fits =
        resultType(
          operator,
          routine.parameters.map(({ text }) => actualType(text)),
        ) === actualType(routine.result?.text ?? '');
    } else {
      const given = typing.routine(routine.kind, actual);
      fits = !given || signatureOf(given) === wanted;
    }
    if (!fits)
      typing.report(actual, `'${actual.text}' cannot stand for the ${routine.kind} ${routine.name.text}${wanted}`);
  }

  const tick = renamed('signal', TICK)?.actual;
  if (tick && tick.text !== TICK) typing.find(tick, names.signals, 'signal');
  for (const port of callee.ports) {
    const formal = port.name.text;
    const actual = renamed('signal', formal)?.actual;
    const declaration: [string, Name['span']] = ['its declaration', port.name.span];
    if (actual?.text === TICK) {
      if (port.direction === 'output' || port.type)
        typing.report(actual, `'tick' cannot stand for the ${port.type ? 'valued signal' : 'output'} '${formal}'`);
      continue;
    }
    const given = actual ? typing.find(actual, names.signals, 'signal') : names.signals.find(formal);
    if (!given && !actual) {
      const message = `module '${run.module.text}' needs a signal '${formal}': declare one here, or rename it with [signal X / ${formal}]`;
      typing.report(run.module, message, declaration);
    }
    if (!given) continue;
    const [own, theirs] = [given.type?.text, port.type && actualType(port.type.text)];
    const describe = (type?: string): string => (type ? `carries ${article(type)}` : 'is pure');
    if (own !== theirs)
      typing.report(
        actual ?? run.module,
        `'${given.name.text}' ${describe(own)}, but '${formal}' of module '${run.module.text}' ${describe(theirs)}`,
        declaration,
      );
    else if (isSensor(given) && !isSensor(port))
      typing.report(
        actual ?? run.module,
        `the sensor '${given.name.text}' cannot stand for the signal '${formal}'`,
        declaration,
      );
    else if ((port.initial && !given.initial) || (port.combine && !given.combine && port.direction !== 'input')) {
      const lost = port.initial && !given.initial ? 'initial value' : "'combine'";
      const message = `the ${lost} of '${formal}' in module '${run.module.text}' has no effect: '${given.name.text}' is as it is declared here`;
      typing.diagnostics.push(
        warning(message, given.name.span, [{ message: "the module's declaration", span: port.name.span }]),
      );
    }
  }
}
