import { createRequire } from 'node:module';
import type { Z3 } from '../../core/properties/invariants/all-widths';

/** The few calls of Z3's WebAssembly that are used. Its own wrapper would solve on threads, which outlive a job. */
interface Built {
  _Z3_mk_config(): number;
  _Z3_del_config(configuration: number): void;
  _Z3_mk_context(configuration: number): number;
  _Z3_del_context(context: number): void;
  _set_noop_error_handler(context: number): void;
  ccall(name: string, returns: 'string', types: string[], given: unknown[]): string;
}

/** Loaded on first use. */
export function bundledZ3(bundle: string): Z3 {
  let loading: Promise<Built> | undefined;
  return async (script) => {
    const z3 = await (loading ??= (createRequire(bundle)(bundle) as () => Promise<Built>)());
    const configuration = z3._Z3_mk_config();
    const context = z3._Z3_mk_context(configuration);
    z3._Z3_del_config(configuration);
    // The default would end the process. Errors are printed anyway.
    z3._set_noop_error_handler(context);
    // A text is passed on the stack, so it goes in line by line.
    const printed = script
      .split('\n')
      .map((line) => z3.ccall('Z3_eval_smtlib2_string', 'string', ['number', 'string'], [context, line]));
    z3._Z3_del_context(context);
    return printed.join('');
  };
}
