// Writes the JSON schema of latchwork.json from the one that Latchwork checks it with.
import fs from 'node:fs';
import { buildSync } from 'esbuild';

const contents = `import * as z from 'zod/mini'; import { projectSchema } from './core/workbench/project-schema'; export default z.toJSONSchema(projectSchema);`;
const [{ text }] = buildSync({
  stdin: { contents, resolveDir: '.' },
  bundle: true,
  format: 'esm',
  write: false,
}).outputFiles;
const { default: schema } = await import(`data:text/javascript;base64,${Buffer.from(text).toString('base64')}`);
fs.writeFileSync('resources/schemas/latchwork.schema.json', `${JSON.stringify(schema, null, 2)}\n`);
