import { BASIC_TYPES, typeName, type DataType } from '../netlist/data';
import type { HostCode, HostRoutine } from '../netlist/host-code';
import type { Span } from '../source/source-file';
import { callableOf, reject, termOf, type DataScopes, type Environment } from './environment';
import type { Callable, Term } from './kernel';
import { Scope } from './scope';
import type { Module, Name, Renaming, RenamingKind } from './syntax';
import { resultType } from './typing';

export const BASIC_SCOPES: DataScopes = {
  types: new Scope(new Map(BASIC_TYPES.map((type) => [type, type]))),
  constants: new Scope(),
  routines: new Scope(),
};

function signature({ references, parameters, result }: HostRoutine): string {
  const list = (types: DataType[]): string => `(${types.map(typeName).join(', ')})`;
  return result ? `${list(parameters)} : ${typeName(result)}` : list(references) + list(parameters);
}

/** The routine's own signature if the operator can have it. */
function operatorSignature(operator: string, routine: HostRoutine): string {
  const isNegation = operator === '-' && routine.parameters.length === 1;
  const fits = resultType(isNegation ? 'negate' : operator, routine.parameters) === routine.result;
  return fits ? signature(routine) : `the operator '${operator}'`;
}

/** Binds the data objects of each module instance, and gathers those that are left to the host. */
export class HostObjects {
  readonly host: Omit<HostCode, 'runs'> = { types: [], constants: [], routines: [] };
  private readonly declared = new Map<string, { type: string; span: Span }>();

  /** The scopes inside an instance of `module`, whose own environment is `inner` but for its data. */
  bind(module: Module, renamings: Renaming[], caller: Environment, inner: Environment): DataScopes {
    const given = new Map(renamings.map((renaming) => [`${renaming.kind} ${renaming.formal.text}`, renaming]));
    const renamed = (kind: RenamingKind, { text }: Name): Renaming | undefined => given.get(`${kind} ${text}`);

    const types = caller.types.with(
      module.types.map((name): [string, DataType] => {
        const known = caller.types.find(renamed('type', name)?.actual.text ?? name.text);
        if (!known && this.isNew('type', name, '')) this.host.types.push(name.text);
        return [name.text, known ?? `host ${name.text}`];
      }),
    );

    const routines = caller.routines.with(
      module.routines.map(({ kind, name, references, parameters, result }): [string, Callable] => {
        const key = `${kind} ${name.text}`;
        const { actual } = renamed(kind, name) ?? {};
        if (actual)
          return [
            key,
            kind === 'function' ? callableOf(actual, caller) : caller.routines.get(`${kind} ${actual.text}`),
          ];
        const typeOf = ({ text }: Name): DataType => types.get(text);
        const own = {
          kind,
          name: name.text,
          references: references.map(typeOf),
          parameters: parameters.map(typeOf),
          result: result && typeOf(result),
        };
        const captured = caller.routines.find(key);
        if (captured)
          this.requireSame(
            name,
            signature(own),
            typeof captured === 'string' ? operatorSignature(captured, own) : signature(captured),
          );
        else if (this.isNew(kind, name, signature(own))) this.host.routines.push(own);
        return [key, captured ?? own];
      }),
    );

    const constants = new Map<string, Term>();
    const scopes = { types, routines, constants: new Scope(constants, caller.constants) };
    for (const { name, type: declared, initial } of module.constants) {
      const type = types.get(declared?.text ?? '');
      const { value } = renamed('constant', name) ?? {};
      const known = value
        ? termOf(value, caller)
        : initial
          ? termOf(initial, { ...inner, ...scopes })
          : caller.constants.find(name.text);
      if (known) this.requireSame(name, typeName(type), typeName(known.type));
      else if (this.isNew('constant', name, typeName(type))) this.host.constants.push({ name: name.text, type });
      constants.set(name.text, known ?? { kind: 'constant', name: name.text, type, span: name.span });
    }
    return scopes;
  }

  private isNew(kind: RenamingKind, name: Name, type: string): boolean {
    const earlier = this.declared.get(`${kind} ${name.text}`);
    if (earlier) this.requireSame(name, type, earlier.type, earlier.span);
    else this.declared.set(`${kind} ${name.text}`, { type, span: name.span });
    return !earlier;
  }

  private requireSame(name: Name, own: string, other: string, span?: Span): void {
    if (own === other) return;
    const message = `'${name.text}' is declared as ${own} here, and as ${other} in another module of the program`;
    throw reject(message, name.span, span && [{ message: 'the other declaration', span }]);
  }
}
