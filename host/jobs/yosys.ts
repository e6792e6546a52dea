import type * as Library from '@yowasp/yosys';
import type { Yosys } from '../../core/verilog/options';

const MOST_REMEMBERED = 4;

/** Yosys as WebAssembly, loaded on first use from its bundle. It sees only the files that it is handed. */
export function bundledYosys(load: () => Promise<unknown>): Yosys {
  // The window asks for the same design again at every step of a simulation.
  const results = new Map<string, Awaited<ReturnType<Yosys>>>();
  return async (script, files) => {
    const key = JSON.stringify([script, files]);
    const known = results.get(key);
    if (known) return known;
    const { runYosys } = (await load()) as typeof Library;
    const tree: Library.Tree = { lib: {} };
    for (const [path, text] of Object.entries(files)) {
      const names = path.split('/');
      const enter = (folder: Library.Tree, name: string): Library.Tree =>
        (Object.hasOwn(folder, name) ? folder[name] : (folder[name] = {})) as Library.Tree;
      names.slice(0, -1).reduce(enter, tree)[names[names.length - 1]] = text;
    }
    const result: Awaited<ReturnType<Yosys>> = { log: '' };
    const listen = (bytes: Uint8Array | null): void => void (result.log += Buffer.from(bytes ?? []).toString());
    try {
      const written = await runYosys(['-q', '-p', script], tree, { stdout: listen, stderr: listen });
      result.output = Buffer.from((written?.['out.json'] ?? '') as Uint8Array).toString();
    } catch (thrown) {
      if (!result.log.includes('ERROR'))
        result.log = `ERROR: Yosys stopped (${String(thrown)}), as it does where a vector, a memory or a recursion passes the limit of what it can hold`;
    }
    if (results.size >= MOST_REMEMBERED) results.clear();
    results.set(key, result);
    return result;
  };
}
