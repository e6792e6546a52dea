import { unreadable, warning, type Diagnostic } from '../source/diagnostic';
import { LIMITS } from '../source/limits';
import type { Span } from '../source/source-file';
import { count, listOf } from '../source/wording';

/** A module of any netlist format, as far as its place in the hierarchy goes. */
export interface ModuleOutline {
  name: string;
  span: Span;
  /** Its own cells. */
  size: number;
  children: { type: string; span: Span }[];
}

/** Refuses recursion, and a design that would be too deep or too large. Returns its size when flat. */
function flatSize(
  top: ModuleOutline,
  modules: Map<string, ModuleOutline>,
  known: Map<ModuleOutline, number>,
  path: ModuleOutline[] = [],
): number {
  let size = known.get(top);
  if (size !== undefined) return size;
  size = 1 + top.size;
  for (const { type, span } of top.children) {
    const child = modules.get(type);
    if (!child) continue;
    if (child === top || path.includes(child)) throw unreadable(`the module '${type}' contains itself`, span);
    if (path.length >= LIMITS.nesting)
      throw unreadable(`modules are nested deeper than the limit of ${LIMITS.nesting} levels`, span);
    size += flatSize(child, modules, known, [...path, top]);
    if (size > LIMITS.gates)
      throw unreadable(`the design expands to more than the limit of ${count(LIMITS.gates, 'gate')}`, span);
  }
  known.set(top, size);
  return size;
}

/** The module that was asked for; or else, of those that no other contains, the largest. */
export function chooseTop<Module extends ModuleOutline>(
  own: Module[],
  modules: Map<string, Module>,
  wanted: string | undefined,
  warnings: Diagnostic[],
): Module {
  const known = new Map<ModuleOutline, number>();
  const named = own.find(({ name }) => name === wanted);
  if (wanted !== undefined && !named)
    throw unreadable(
      `${own[0].span.file} has no module '${wanted}'; it defines ${listOf(own.map(({ name }) => name))}`,
    );
  const used = new Set([...modules.values()].flatMap(({ children }) => children.map(({ type }) => type)));
  const roots = named ? [named] : own.filter(({ name }) => !used.has(name));
  const sized = (roots.length ? roots : own)
    .map((module) => ({ module, size: flatSize(module, modules, known) }))
    .sort((a, b) => b.size - a.size);
  const top = sized[0].module;
  if (sized.length > 1)
    warnings.push(
      warning(
        `no module contains ${listOf(roots.map(({ name }) => name))}; the largest, '${top.name}', is taken as the top`,
        top.span,
      ),
    );
  return top;
}
