import { delayText, expressionText, type Datum, type Name, type Statement } from './syntax';

export const withValue = ({ text }: Name, value?: Datum): string => (value ? `${text}(${value.text})` : text);

/** A statement in a few words. */
export function summary(statement: Statement): string {
  if ('signal' in statement)
    return `${statement.kind === 'unemit' ? 'weak unemit' : statement.kind} ${withValue(statement.signal, statement.value)}`;
  if ('delay' in statement) {
    const words = { each: 'loop each', every: 'every', upto: 'do upto', suspend: 'suspend when' };
    return `${words[statement.kind]} ${delayText(statement.delay)}`;
  }
  switch (statement.kind) {
    case 'exit':
      return `exit ${withValue(statement.trap, statement.value)}`;
    case 'assign':
      return `${statement.variable.text} := ${statement.value.text}`;
    case 'if':
      return `if ${statement.cases[0].guard.text}`;
    case 'call':
      return `call ${statement.call.name.text}`;
    case 'exec':
      return `exec ${statement.cases.map(({ guard }) => guard.name.text).join(', ')}`;
    case 'run':
      return `run ${statement.module.text}`;
    case 'repeat':
      return `repeat ${statement.count.text} times`;
    case 'trap':
      return `trap ${statement.traps.map(({ name }) => name.text).join(', ')}`;
    case 'present':
      return `present ${statement.cases.length > 1 ? 'case' : expressionText(statement.cases[0].guard)}`;
    case 'await':
    case 'abort': {
      const words = statement.kind === 'await' ? 'await' : statement.weak ? 'weak abort when' : 'abort when';
      return `${words} ${statement.cases.length > 1 ? 'case' : delayText(statement.cases[0].guard)}`;
    }
    default:
      return statement.kind;
  }
}
